#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SEARCH int search(unsigned char *x, int m, unsigned char *y, int n)

void needlemap_setup_done(void);
void needlemap_search_done(void);

static int count(unsigned char *x, int m, unsigned char *y, int n) {
    int found = 0;
    for (int at = 0; at <= n - m; at++)
        found += memcmp(y + at, x, m) == 0;
    return found;
}
