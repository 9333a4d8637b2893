/* A signal's name as words: "o_LCD_HSync2" is o, lcd, hsync and 2. */
#ifndef DOTCLK_CAPTURE_WORDS_H
#define DOTCLK_CAPTURE_WORDS_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_WORDS 12
#define MAX_LETTERS 96

/* A list has a space on each side of each word, or a `~` before it. */
#define WORDS_PANEL " lcd tft disp display panel dpi dbi ltdc lcdc lcdif lcm oled screen "
#define WORDS_VIDEO " vga dvi hdmi video vid rgb pixel pix "
#define WORDS_OUTPUT " o out output pin pad io "
#define WORDS_FILLER " i in input w s sig net wire reg q tb dut uut "

struct words {
    char letters[MAX_LETTERS + 1]; /* of all words, in lower case */
    unsigned starts[MAX_WORDS + 1];
    unsigned count;
};

/* "CS#", "/CS", "!CS" and "~CS" get the word "n". Returns false if the name is too long. */
bool split_words(struct words *words, const char *name);

/* Looks for words `first` to `last`, joined. Returns the character before them, or 0. */
char find_in(const char *list, const struct words *words, unsigned first, unsigned last);
bool word_in(const char *list, const struct words *words, unsigned index);

/* -1 if the word is not a number. */
int word_number(const struct words *words, unsigned index);

/* Adds a word to the hash of a family. Marks of an output count only where nothing else does. */
uint32_t family_add(uint32_t family, const struct words *words, unsigned index);

#endif
