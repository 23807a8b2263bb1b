/* Horspool's algorithm, written in the manner of the algorithms that come with SMART. */
#include "include/define.h"
#include "include/main.h"
#include <math.h>

/* Old versions of the C library export both these names. */
int advance[SIGMA];

inline int step(unsigned char last) {
    return advance[last];
}

int search(unsigned char *x, int m, unsigned char *y, int n) {
    int i, at, count;
    if (log2(m) < 2) return -1;

    BEGIN_PREPROCESSING
    for (i = 0; i < SIGMA; i++) advance[i] = m;
    for (i = 0; i < m - 1; i++) advance[x[i]] = MAX(1, m - 1 - i);
    END_PREPROCESSING

    BEGIN_SEARCHING
    count = 0;
    for (at = 0; at <= n - m; at += step(y[at + m - 1]))
        if (memcmp(x, y + at, m) == 0) OUTPUT(at);
    END_SEARCHING
    return count;
}
