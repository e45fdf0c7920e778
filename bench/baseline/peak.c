// The core's peak: multiply-adds of doubles in its widest vectors, in twelve chains that wait on nothing.
//
//   gcc -O3 -march=native -ffp-contract=fast peak.c -o peak
//
// Prints the nanoseconds of one multiply-add in one lane, then a checksum that keeps the work alive.
#include <stdio.h>
#include <time.h>

typedef double Vector __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));

enum { CHAINS = 12, ROUNDS = 2000000, LANES = sizeof(Vector) / sizeof(double) };

int main(void) {
    volatile double small = 1e-9;
    Vector x = (Vector){0} + small, sums[CHAINS];
    for (int i = 0; i < CHAINS; i++) sums[i] = x + (double)i;
    clock_t start = clock();
    for (long round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++) sums[i] += sums[i] * x;
    }
    for (int i = 0; i < CHAINS; i++) x += sums[i];
    for (int lane = 0; lane < LANES; lane++) small += x[lane];
    printf("%g %g\n", 1e9 * (clock() - start) / CLOCKS_PER_SEC / ROUNDS / CHAINS / LANES, small);
    return 0;
}
