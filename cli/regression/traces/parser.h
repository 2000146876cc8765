/* One line of a trace, from JSON to a record. */
#ifndef CLI_REGRESSION_TRACES_PARSER_H
#define CLI_REGRESSION_TRACES_PARSER_H

#include "cli/regression/common.h"

typedef struct Parser Parser;

Parser *parser_new (void);
void parser_free (Parser *parser);

/* The record holds until the next line, and may be changed. On failure it is NULL, `fault` says why
 * and the parser is of no more use. */
DosplugTraceRecord *parser_parse (Parser *parser, const char *line, size_t length,
                                  const char **fault);

#endif
