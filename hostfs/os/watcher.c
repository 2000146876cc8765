/* Reports changes in directories, with inotify. */
#include <errno.h>
#include <glib.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "hostfs/os/os.h"

#if OS_HAS_INOTIFY
#include <sys/inotify.h>

enum
{
  BUFFER_SIZE = 4096,
  EVENT_SIZE_MAX = sizeof (struct inotify_event) + NAME_MAX + 1,
  NAME_EVENTS = IN_CREATE | IN_DELETE | IN_MOVED_FROM | IN_MOVED_TO
};

int
os_watcher_new (void)
{
  return inotify_init1 (IN_NONBLOCK | IN_CLOEXEC);
}

int
os_watch (int watcher, int directory)
{
  char path[sizeof "/proc/self/fd/-2147483648"];

  (void) snprintf (path, sizeof path, "/proc/self/fd/%d", directory);
  return inotify_add_watch (watcher, path, NAME_EVENTS | IN_MODIFY | IN_ATTRIB);
}

void
os_unwatch (int watcher, int watch)
{
  inotify_rm_watch (watcher, watch);
}

static void
report (const struct inotify_event *event, OsChangeVisitor visit, void *context)
{
  if (event->mask & IN_Q_OVERFLOW)
    visit (event->wd, OS_CHANGES_LOST, NULL, context);
  else if (event->mask & IN_IGNORED)
    visit (event->wd, OS_WATCH_ENDED, NULL, context);
  else if (event->len)
    visit (event->wd, event->mask & NAME_EVENTS ? OS_NAME_CHANGED : OS_FILE_CHANGED, event->name,
           context);
}

void
os_watcher_read (int watcher, OsChangeVisitor visit, void *context)
{
  _Alignas(struct inotify_event) char buffer[BUFFER_SIZE];
  ssize_t length;

  do
    {
      length = read (watcher, buffer, sizeof buffer);
      for (ssize_t at = 0; at < length;)
        {
          const struct inotify_event *event = (const void *) (buffer + at);

          report (event, visit, context);
          at += (ssize_t) (sizeof *event + event->len);
        }
    }
  while (length > BUFFER_SIZE - EVENT_SIZE_MAX);
}

#else

int
os_watcher_new (void)
{
  errno = ENOSYS;
  return -1;
}

int
os_watch (int watcher G_GNUC_UNUSED, int directory G_GNUC_UNUSED)
{
  errno = ENOSYS;
  return -1;
}

void
os_unwatch (int watcher G_GNUC_UNUSED, int watch G_GNUC_UNUSED)
{
}

void
os_watcher_read (int watcher G_GNUC_UNUSED, OsChangeVisitor visit G_GNUC_UNUSED,
                 void *context G_GNUC_UNUSED)
{
}

#endif
