/* Units, their prefixes, and which of them convert to each other. */
#ifndef TRIPLANE_COMMON_VALUE_UNIT_H
#define TRIPLANE_COMMON_VALUE_UNIT_H

/* How many of `to` make one `from`, or 0 if they measure different things. */
double unit_ratio(const char *from, const char *to);

#endif
