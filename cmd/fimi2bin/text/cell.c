#include "fimi2bin/text/cell.h"

#include "base/memory.h"
#include "base/number.h"
#include "fimi2bin/text/date.h"

#include <ctype.h>
#include <strings.h>

enum { NUMBER_LENGTH_MOST = 63 };

bool cell_is_missing(struct slice cell, const char *words)
{
    if (cell.length == 0)
        return true;
    if (words != NULL)
        return slice_is_listed(cell, words);
    if (cell.length == 2 && cell.text[0] == '.' && isalpha((uint8_t)cell.text[1]))
        return true;
    return cell.length <= 7 && is_one_of(cell.text[0], "?Nn#<\\.") && slice_is_listed(cell, MISSING_WORDS);
}

bool cell_echoes(struct slice cell, const char *heading)
{
    struct slice end = slice_of(heading != NULL ? heading : "");
    end.length -= slice_ends(end, slice_of("]")) && !slice_ends(cell, slice_of("]"));
    const bool is_whole = end.length == cell.length && strncasecmp(end.text, cell.text, cell.length) == 0;
    return is_whole || (end.length > cell.length + 1 && slice_ends(end, cell) &&
                        is_one_of(end.text[end.length - cell.length - 1], " [") &&
                        is_one_of(end.text[end.length - cell.length - 2], " -:?.)/"));
}

static struct slice strip_unit(struct slice cell)
{
    static const char *const units[] = {"$", "€", "£", "%"};
    for (size_t i = 0; i < LENGTH(units); i++) {
        const struct slice unit = slice_of(units[i]);
        if (cell.length <= unit.length)
            continue;
        if (cell.text[0] == unit.text[0] && slice_starts(cell, units[i]))
            return slice_trim(slice_from(cell, unit.length));
        if (slice_ends(cell, unit))
            return slice_trim((struct slice){cell.text, cell.length - unit.length});
    }
    return cell;
}

/* Ledgers write -2 as (2) or 2-, and typesetters with a minus sign. */
static struct slice strip_minus(struct slice cell)
{
    const bool is_bracketed = cell.length > 2 && cell.text[0] == '(' && cell.text[cell.length - 1] == ')';
    if (is_bracketed || (cell.length > 1 && cell.text[cell.length - 1] == '-'))
        return (struct slice){cell.text + is_bracketed, cell.length - 1 - is_bracketed};
    return cell.length > 3 && memcmp(cell.text, "−", 3) == 0 ? slice_from(cell, 3) : cell;
}

bool cell_number(struct slice cell, char decimal_mark, double *number)
{
    if (cell.length > NUMBER_LENGTH_MOST)
        return false;
    const bool is_negative = strip_minus(cell).length < cell.length;
    cell = strip_unit(strip_minus(cell));
    const char group_mark = decimal_mark == '.' ? ',' : '.';
    char plain[NUMBER_LENGTH_MOST + 1] = "-";
    size_t length = is_negative;
    size_t digits = 0; /* since the last mark */
    bool is_fraction = false;
    for (size_t i = 0; i < cell.length; i++) {
        const char c = cell.text[i];
        if (c != group_mark)
            plain[length++] = (char)(c == decimal_mark ? '.' : c);
        else if (is_fraction || digits == 0 || digits > 3 || cell.text[0] == '0' ||
                 slice_digits(slice_from(cell, i + 1)) != 3)
            return false;
        digits = is_digit(c) ? digits + 1 : 0;
        is_fraction = is_fraction || c == decimal_mark;
    }
    plain[length] = '\0';
    return parse_real(plain, number);
}

bool cell_any_number(struct slice cell, double *number)
{
    return cell_number(cell, '.', number) || cell_number(cell, ',', number);
}

struct slice without_count(struct slice name)
{
    static const char *const signs[] = {"x", "X", "×", "="};
    size_t end = name.length;
    while (end > 0 && (is_digit(name.text[end - 1]) || (name.text[end - 1] == '.' && end < name.length)))
        end--;
    const struct slice front = slice_trim((struct slice){name.text, end});
    const struct slice back = slice_trim(slice_from(name, slice_digits(name)));
    for (size_t i = 0; i < LENGTH(signs); i++) {
        const struct slice sign = slice_of(signs[i]);
        const size_t length = front.length - sign.length;
        if (back.length < name.length && back.length > sign.length && slice_starts(back, signs[i]) &&
            back.text[sign.length] == ' ')
            return slice_count(name) > 0 ? slice_trim(slice_from(back, sign.length)) : slice_of("");
        if (end < name.length && front.length > sign.length && slice_ends(front, sign) &&
            (*sign.text == '=' || name.text[length - 1] == ' '))
            return slice_trim((struct slice){
                name.text, slice_span(slice_from(name, end), "0.") < name.length - end ? length : 0});
    }
    return name;
}

enum cell_kind cell_kind(struct slice cell, const char *missing_words)
{
    if (cell_is_missing(cell, missing_words))
        return cell.length == 0 ? CELL_EMPTY : CELL_MISSING;
    const size_t digits = slice_digits(cell);
    if (digits == cell.length || (digits > 0 && cell.length == digits + 2 &&
                                  is_one_of(cell.text[digits], ".,") && cell.text[digits + 1] == '0'))
        return CELL_INTEGER;
    size_t letters = 0;
    while (letters < cell.length && !is_digit(cell.text[letters]))
        letters++;
    if (letters == cell.length)
        return CELL_WORDS;
    double number = 0;
    if (cell_any_number(cell, &number))
        return CELL_NUMBER;
    struct date date;
    if (date_parse(cell, DATES_DMY, &date) || date_parse(cell, DATES_MDY, &date))
        return CELL_DATE;
    return slice_has(cell, ' ') ? CELL_WORDS : CELL_CODE;
}

/* Counts and fractions such as 12 and 1.0, which are most cells of a matrix, without the cost of strtod. */
static enum truth plain_truth(struct slice cell)
{
    const size_t whole = slice_digits(cell);
    size_t end = whole;
    if (whole > 0 && whole + 1 < cell.length && (cell.text[end] == '.' || cell.text[end] == ',')) {
        for (end++; end < cell.length && cell.text[end] == '0';)
            end++;
    }
    if (whole == 0 || end < cell.length || (whole > 1 && cell.text[0] == '0'))
        return TRUTH_NONE;
    return whole > 1 || cell.text[0] > '1' ? TRUTH_QUANTITY : cell.text[0] == '1' ? TRUTH_TRUE : TRUTH_FALSE;
}

enum truth cell_truth(struct slice cell)
{
    static const char *const words[TRUTHS] = {
        [TRUTH_FALSE] = "false,f,falsch,faux,falso,onwaar",
        [TRUTH_TRUE] = "true,t,x,wahr,vrai,verdadero,vero,waar,✓,✔,☑,✅",
        [TRUTH_NO] = "no,n",
        [TRUTH_YES] = "yes,y",
    };
    const enum truth plain = plain_truth(cell);
    if (plain != TRUTH_NONE)
        return plain;
    for (enum truth truth = TRUTH_FALSE; truth <= TRUTH_YES; truth++) {
        if (slice_is_listed(cell, words[truth]))
            return truth;
    }
    double number = 0;
    if (!cell_any_number(cell, &number))
        return TRUTH_NONE;
    if (number < 0)
        return TRUTH_NEGATIVE;
    return number == 0 ? TRUTH_FALSE : number == 1 ? TRUTH_TRUE : TRUTH_QUANTITY;
}
