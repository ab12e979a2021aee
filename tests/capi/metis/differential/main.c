/* differential TRIALS PARTITA [METIS]
 *
 * Makes seeded calls, valid and invalid, of the library PARTITA, and judges each result. Given the
 * library METIS, it makes each call there too, in a child, and compares the return codes. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "trial.h"

/* What a child reports besides METIS's own codes. */
enum { CRASHED = 2, WRONG = 3, EXIT_OFFSET = 100 };

static const char *const NAMES[FUNCTIONS] = {
    "METIS_PartGraphKway", "METIS_PartGraphRecursive", "METIS_PartMeshDual", "METIS_PartMeshNodal",
    "METIS_MeshToDual", "METIS_MeshToNodal", "METIS_NodeND", "METIS_NodeNDP",
    "METIS_ComputeVertexSeparator", "METIS_NodeRefine", "METIS_CacheFriendlyReordering"};

typedef int reordering(idx_t, idx_t *, idx_t *, idx_t *, idx_t *);
#define AS(name) ((__typeof__(name) *)function)

static int call(void *library, struct trial *t) {
    void *function = dlsym(library, NAMES[t->function]);
    idx_t *n = &t->n, *rows = t->offsets, *entries = t->entries;
    switch (t->function) {
    case KWAY:
    case RECURSIVE:
        return AS(METIS_PartGraphKway)(n, &t->ncon, rows, entries, t->vwgt, t->vsize, t->adjwgt,
                                       &t->nparts, t->tpwgts, t->ubvec, t->options, t->objval, t->out);
    case PART_DUAL:
        return AS(METIS_PartMeshDual)(n, &t->nn, rows, entries, t->vwgt, t->vsize, &t->ncommon,
                                      &t->nparts, t->tpwgts, t->options, t->objval, t->out, t->second);
    case PART_NODAL:
        return AS(METIS_PartMeshNodal)(n, &t->nn, rows, entries, t->vwgt, t->vsize, &t->nparts,
                                       t->tpwgts, t->options, t->objval, t->out, t->second);
    case TO_DUAL:
        return AS(METIS_MeshToDual)(n, &t->nn, rows, entries, &t->ncommon, &t->first, &t->xadj, &t->adjncy);
    case TO_NODAL:
        return AS(METIS_MeshToNodal)(n, &t->nn, rows, entries, &t->first, &t->xadj, &t->adjncy);
    case NODE_ND: return AS(METIS_NodeND)(n, rows, entries, t->vwgt, t->options, t->out, t->second);
    case NODE_NDP:
        return AS(METIS_NodeNDP)(*n, rows, entries, t->vwgt, t->nparts, t->options, t->out, t->second, t->sizes);
    case SEPARATOR:
        return AS(METIS_ComputeVertexSeparator)(n, rows, entries, t->vwgt, t->options, t->objval, t->out);
    case REFINE: return AS(METIS_NodeRefine)(*n, rows, t->vwgt, entries, t->out, t->markers, t->ubfactor);
    default: return ((reordering *)function)(*n, rows, entries, t->labels, t->out);
    }
}

static int call_in_child(void *metis, struct trial *t) {
    int status;
    fflush(stdout);
    if (fork() == 0) {
        /* On bad arrays METIS may also loop, or ask for all the memory. */
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_usec = 100000}, NULL);
        setrlimit(RLIMIT_AS, &(struct rlimit){1 << 29, 1 << 29});
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        close(STDOUT_FILENO), close(STDERR_FILENO);
        int code = call(metis, t);
        bool is_wrong = t->fault == UNCHECKED_FAULT || (code == METIS_OK && flaw(t));
        _exit(EXIT_OFFSET + (is_wrong ? WRONG : code));
    }
    wait(&status);
    int code = WIFEXITED(status) ? WEXITSTATUS(status) - EXIT_OFFSET : CRASHED;
    /* METIS catches the abort of a corrupt heap, and reports it as a lack of memory. */
    if (code == METIS_ERROR_MEMORY) return CRASHED;
    return code >= METIS_ERROR && code <= WRONG ? code : CRASHED;
}

/* No call may change an input, and one that fails may change no output either. */
static bool is_untouched(const struct trial *t, const struct trial *twin, bool has_failed) {
    for (int i = 0; i < t->num_blocks; i++) {
        void *start = t->blocks[i].start;
        bool is_output = start == t->objval || start == t->out || start == t->second || start == t->sizes;
        if ((has_failed || !is_output) && memcmp(start, twin->blocks[i].start, t->blocks[i].bytes))
            return false;
    }
    return true;
}

static const char *complaint(struct trial *t, const struct trial *twin, int code) {
    if (!is_untouched(t, twin, code != METIS_OK)) return "an array has changed";
    if (t->fault == UNCHECKED_FAULT) return code == METIS_OK ? "bad arrays were accepted" : NULL;
    if (code != METIS_OK) return t->fault == NO_FAULT ? "a valid call was refused" : NULL;
    const char *found = flaw(t);
    return found ? found : broken_promise(t);
}

static void *load(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library) fprintf(stderr, "%s\n", dlerror()), exit(2);
    return library;
}

int main(int count, char **arguments) {
    if (count < 3) return 2;
    void *partita = load(arguments[2]), *metis = count > 3 ? load(arguments[3]) : NULL;
    int (*release)(void *) = dlsym(partita, "METIS_Free");
    int accepted = 0, refused = 0, compared = 0, failures = 0;
    for (int seed = 0; seed < atoi(arguments[1]); seed++) {
        struct trial t, twin;
        make_trial(&t, seed), make_trial(&twin, seed);
        bool has_peer = metis && dlsym(metis, NAMES[t.function]);
        int expected = has_peer ? call_in_child(metis, &twin) : CRASHED, code = call(partita, &t);
        const char *found = complaint(&t, &twin, code);
        if (!found && expected < CRASHED && code != expected) found = "the return codes differ";
        if (found)
            printf("seed %d, %s: %s (Partita %d, METIS %d)\n", seed, NAMES[t.function], found, code, expected);
        accepted += code == METIS_OK, refused += code != METIS_OK;
        compared += expected < CRASHED, failures += found != NULL;
        release(t.xadj), release(t.adjncy);
        free_trial(&t), free_trial(&twin);
    }
    printf("accepted %d refused %d compared %d\n", accepted, refused, compared);
    return failures > 0;
}
