/* umfpack MATRIX.mtx: solves a system under UMFPACK_ORDERING_METIS, and prints the residual. */
#include <stdio.h>
#include <suitesparse/cholmod.h>
#include <suitesparse/umfpack.h>

int main(int count, char **arguments) {
    cholmod_common common;
    cholmod_start(&common);
    cholmod_sparse *half = cholmod_read_sparse(fopen(arguments[count - 1], "r"), &common);
    cholmod_sparse *a = cholmod_copy(half, 0, 1, &common);
    cholmod_sort(a, &common);
    int n = a->nrow;
    cholmod_dense *b = cholmod_ones(n, 1, CHOLMOD_REAL, &common), *x = cholmod_copy_dense(b, &common);
    double control[UMFPACK_CONTROL];
    void *symbolic, *numeric;
    umfpack_di_defaults(control);
    control[UMFPACK_ORDERING] = UMFPACK_ORDERING_METIS;
    for (int i = 0; i < n; i++) ((double *)b->x)[i] = i % 7;
    if (umfpack_di_symbolic(n, n, a->p, a->i, a->x, &symbolic, control, NULL) ||
        umfpack_di_numeric(a->p, a->i, a->x, symbolic, &numeric, control, NULL) ||
        umfpack_di_solve(UMFPACK_A, a->p, a->i, a->x, x->x, b->x, numeric, control, NULL))
        return 1;
    cholmod_sdmult(a, 0, (double[]){-1, 0}, (double[]){1, 0}, x, b, &common);
    printf("residual %g\n", cholmod_norm_dense(b, 0, &common));
    return 0;
}
