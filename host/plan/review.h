/* What a plan cannot put in a row: tables that would leave the panel dark or that dotclk overrules,
 * and a picture that may not fit the board. */
#ifndef DOTCLK_PLAN_REVIEW_H
#define DOTCLK_PLAN_REVIEW_H

#include "host/board/board.h"
#include "host/profile/profile.h"

void review_tables(const struct profile *profile, struct notes *warnings);
void review_store(const struct profile *profile, const struct board *board, struct notes *remarks);

#endif
