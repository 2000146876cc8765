/* What the prompt is given before its first command. */
#ifndef HOSTS_DOSBOX_ADAPTER_PROMPT_SETUP_H
#define HOSTS_DOSBOX_ADAPTER_PROMPT_SETUP_H

/* For a call sequence. Gives the shell the drives, variables and directory of the options, or ends
 * the process with the cause. */
void prompt_set_up (void);

#endif
