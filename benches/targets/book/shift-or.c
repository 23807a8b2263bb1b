/* Shift-Or, in the loop that Navarro and Raffinot (2002) describe. */
#include <stdint.h>

int search(unsigned char *pattern, int m, unsigned char *text, int n) {
    if (m > 64)
        return -1;
    uint64_t masks[256], state = UINT64_MAX, last = (uint64_t)1 << (m - 1);
    for (int byte = 0; byte < 256; byte++)
        masks[byte] = UINT64_MAX;
    for (int i = 0; i < m; i++)
        masks[pattern[i]] &= ~((uint64_t)1 << i);

    int count = 0;
    for (int at = 0; at < n; at++) {
        state = state << 1 | masks[text[at]];
        if (!(state & last))
            count++;
    }
    return count;
}
