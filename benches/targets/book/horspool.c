/* Horspool, in the loop that Navarro and Raffinot (2002) describe. */
int search(unsigned char *pattern, int m, unsigned char *text, int n) {
    int shifts[256];
    for (int byte = 0; byte < 256; byte++)
        shifts[byte] = m;
    for (int i = 0; i < m - 1; i++)
        shifts[pattern[i]] = m - 1 - i;

    int count = 0;
    for (long at = 0; at <= n - m; at += shifts[text[at + m - 1]]) {
        int unmatched = m;
        while (unmatched > 0 && text[at + unmatched - 1] == pattern[unmatched - 1])
            unmatched--;
        if (unmatched == 0)
            count++;
    }
    return count;
}
