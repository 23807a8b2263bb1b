/* What a plug-in for needlemap's `map` can use. `map build-plugin` includes it by itself.
 *
 * It also stands in for the timing header (main.h) of algorithms written for SMART.
 */
#ifndef NEEDLEMAP_H
#define NEEDLEMAP_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Yours to define. Returns the number of overlapping matches, or -1 for an unsupported length. */
int search(unsigned char *pattern, int m, unsigned char *text, int n);

/* Call these when the set-up ends, and before cleaning up. `map` provides them; in any other program
 * they are null. */
void needlemap_setup_done(void) __attribute__((weak));
void needlemap_search_done(void) __attribute__((weak));

/* Define this as 1 if the plug-in uses no vector instructions. It is then on the scalar map. */
extern int needlemap_scalar;

#ifdef __cplusplus
}
#endif

/* SMART's four timing marks. `map` keeps the clock, and needs only the ends. */
#define BEGIN_PREPROCESSING {}
#define END_PREPROCESSING { if (needlemap_setup_done) needlemap_setup_done(); }
#define BEGIN_SEARCHING {}
#define END_SEARCHING { if (needlemap_search_done) needlemap_search_done(); }

/* The names that such an algorithm expects of define.h, for a file that comes without it. */
#ifdef NEEDLEMAP_SMART_NAMES
enum { FALSE, TRUE };
#define SIGMA 256 /* the size of the alphabet */
#define ASIZE SIGMA
#define WORD 32 /* bits in an unsigned int */
#define XSIZE 4200 /* room for the longest pattern */
#define UNDEFINED (-1)
#define HALFDEFINED (-2)
#define MIN(a, b) ((b) < (a) ? (b) : (a))
#define MAX(a, b) ((b) > (a) ? (b) : (a))
#define OUTPUT(start) count++
#endif

#endif
