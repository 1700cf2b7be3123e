/* Names that differ in their bytes and look the same to a reader. */
#ifndef MTV_TEXT_LOOKALIKE_H
#define MTV_TEXT_LOOKALIKE_H

/* A spelling that lookalikes share: Latin letters have their accents as characters of their own, invisible
 * characters are gone, and other blanks, quotes, dashes and full-width forms are those of ASCII. `name` is
 * valid UTF-8. The caller frees the result. */
char *plain_spelling(const char *name);

/* What messages give as the ways in which lookalikes differ. */
#define LOOKALIKE_CAUSES "the Unicode form of an accent, blank, quote, dash or letter"

#endif
