/* Pipelines. As on any DOS, the commands run one after another, with temporary files between them.
 */
#ifndef DOS_SHELL_LANGUAGE_PIPE_H
#define DOS_SHELL_LANGUAGE_PIPE_H

/* Takes a line from redirection_parse. */
void pipe_start (const char *text);

/* Ends the pipeline that the running command is part of, if any. Batch files and FOR do this. */
void pipe_abandon (void);

#endif
