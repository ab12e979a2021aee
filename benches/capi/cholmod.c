/* cholmod MATRIX.mtx metis|nesdis [solve]
 *
 * Prints the entries of the factor under one of CHOLMOD's two orderings that call METIS. With
 * "solve" it also prints the residual of a solution. */
#include <stdio.h>
#include <string.h>
#include <suitesparse/cholmod.h>

int main(int count, char **arguments) {
    cholmod_common common;
    cholmod_start(&common);
    cholmod_sparse *matrix = cholmod_read_sparse(fopen(arguments[1], "r"), &common);
    common.nmethods = 1;
    common.method[0].ordering = strcmp(arguments[2], "metis") ? CHOLMOD_NESDIS : CHOLMOD_METIS;
    common.supernodal = CHOLMOD_SIMPLICIAL;
    cholmod_factor *factor = cholmod_analyze(matrix, &common);
    if (!factor || factor->ordering != common.method[0].ordering) return 1;
    printf("fill %.0f\n", common.lnz);
    if (count > 3) {
        cholmod_dense *right = cholmod_ones(matrix->nrow, 1, CHOLMOD_REAL, &common);
        cholmod_factorize(matrix, factor, &common);
        cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, right, &common);
        cholmod_sdmult(matrix, 0, (double[]){-1, 0}, (double[]){1, 0}, solution, right, &common);
        printf("residual %g\n", cholmod_norm_dense(right, 0, &common));
    }
    return common.status != CHOLMOD_OK;
}
