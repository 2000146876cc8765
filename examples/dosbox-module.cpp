// Gives a DOSBox fork the command Z:\DOSPLUG.COM, which runs a program on libdosplug.so.
//                                                                      SPDX-License-Identifier: MIT
//
//     DOSPLUG [/DOS:NAME] PROGRAM [ARGUMENTS]
//
// Put this file into the fork's src/dos, with dosplug.h on the include path, and call
// DOSPLUG_Setup () where the fork makes its other programs: docs/embedding.md has the places. The
// library is loaded when the command is first used, so the fork does not depend on it.
#include "dosbox.h"

#include "callback.h"
#include "dos_inc.h"
#include "drives.h"
#include "mem.h"
#include "programs.h"
#include "regs.h"
#include "timer.h"

#include <dlfcn.h>
#include <dosplug.h>
#include <iconv.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <string>
#include <typeinfo>

void DOSPLUG_Setup ();

namespace
{

Program *new_command ();

// ---- All that differs between the forks ----

#ifdef DOSBOX_PROJECT_NAME // DOSBox Staging
DOS_Drive *
drive_at (int index)
{
  return Drives[index].get ();
}
const char *
directory_of (localDrive *drive)
{
  return drive->GetBasedir ();
}
bool
is_read_only (localDrive *drive)
{
  return drive->IsReadOnly ();
}
std::unique_ptr<Program>
make_command ()
{
  return std::unique_ptr<Program> (new_command ());
}
#else // DOSBox-X
DOS_Drive *
drive_at (int index)
{
  return Drives[index];
}
const char *
directory_of (localDrive *drive)
{
  return drive->getBasedir ();
}
bool
is_read_only (localDrive *drive)
{
  return drive->readonly;
}
void
make_command (Program **made)
{
  *made = new_command ();
}
#endif

enum
{
  TICK_MILLISECONDS = 50,
  TRANSFER_MAX = 0x8000,
  IS_DEVICE = 0x80,
  IS_NUL = 0x04,
  PSP_DOS_CALL = 0x50, // INT 21h
  PSP_TAIL = 0x80,

  FAILED = 125, // as the dosplug command has them
  NOT_LOADABLE = 126,
  NOT_FOUND = 127
};

const DosplugApi *api;
Dosplug *plug; // while a program runs
uint8_t slot;  // of the callback table

bool
load_library ()
{
  void *library = api ? nullptr : dlopen ("libdosplug.so.0", RTLD_NOW);
  auto entry
      = reinterpret_cast<DosplugEntry> (library ? dlsym (library, "dosplug_entry") : nullptr);

  if (entry)
    api = entry (DOSPLUG_ABI_VERSION);
  return api != nullptr;
}

// The library takes UTF-8.
std::string
from_guest (std::string text)
{
  std::string result (3 * text.size (), '\0');
  char *in = &text[0], *out = &result[0];
  size_t in_left = text.size (), out_left = result.size ();
  iconv_t converter = iconv_open ("UTF-8", "CP437");

  if (converter == reinterpret_cast<iconv_t> (-1))
    return text;
  iconv (converter, &in, &in_left, &out, &out_left);
  iconv_close (converter);
  return result.substr (0, result.size () - out_left);
}

// ---- Calls and the tick ----

void
store (const DosplugRegisters &r)
{
  reg_ax = r.ax, reg_bx = r.bx, reg_cx = r.cx, reg_dx = r.dx;
  reg_si = r.si, reg_di = r.di, reg_bp = r.bp, reg_sp = r.sp;
  SegSet16 (ds, r.ds), SegSet16 (es, r.es), SegSet16 (ss, r.ss);
}

// Each of DOS's stubs calls this. A handler that has outlived its program may too.
Bitu
trap ()
{
  DosplugRegisters r = {
    reg_ax,        reg_bx,        reg_cx,        reg_dx,        reg_si, reg_di, reg_bp, reg_sp,
    SegValue (ds), SegValue (es), SegValue (ss), SegValue (cs), reg_ip, 0,      0,      0
  };

  if (!plug)
    return CBRET_NONE;
  if (api->service (plug, DOSPLUG_TRAP, &r) == DOSPLUG_EXITED)
    return CBRET_STOP;
  store (r);
  return CBRET_NONE;
}

void
each_millisecond ()
{
  static unsigned count;

  if (++count % TICK_MILLISECONDS == 0)
    api->tick (plug);
}

// ---- What the shell has redirected. The console itself is the guest's BIOS. ----

bool
is_redirected (uint16_t handle)
{
  const uint8_t file = RealHandle (handle);

  return file < DOS_FILES && Files[file]
         && (Files[file]->GetInformation () & (IS_DEVICE | IS_NUL)) != IS_DEVICE;
}

int32_t
read_stream (void *, DosplugStream stream, void *data, uint32_t count)
{
  uint16_t size = static_cast<uint16_t> (std::min<uint32_t> (count, TRANSFER_MAX));

  if (stream == DOSPLUG_STDIN && DOS_ReadFile (STDIN, static_cast<uint8_t *> (data), &size) && size)
    return size;
  return DOSPLUG_STREAM_END;
}

int64_t
seek_stream (void *, DosplugStream stream, int64_t offset, uint32_t origin)
{
  uint32_t position = static_cast<uint32_t> (offset);

  if (stream <= DOSPLUG_STDERR && DOS_SeekFile (static_cast<uint16_t> (stream), &position, origin))
    return position;
  return DOSPLUG_STREAM_ERROR;
}

int32_t
peek_stream (void *, DosplugStream stream)
{
  uint8_t byte;

  if (read_stream (nullptr, stream, &byte, 1) != 1)
    return DOSPLUG_STREAM_END;
  seek_stream (nullptr, stream, -1, DOS_SEEK_CUR);
  return byte;
}

// What goes to AUX and PRN is dropped.
int32_t
write_stream (void *, DosplugStream stream, const void *data, uint32_t count)
{
  uint8_t *bytes = static_cast<uint8_t *> (const_cast<void *> (data));
  uint32_t done = stream <= DOSPLUG_STDERR ? 0 : count;

  while (done < count)
    {
      uint16_t size = static_cast<uint16_t> (std::min<uint32_t> (count - done, TRANSFER_MAX));

      if (!DOS_WriteFile (static_cast<uint16_t> (stream), bytes + done, &size) || !size)
        break;
      done += size;
    }
  return static_cast<int32_t> (done);
}

// ---- The machine ----

// Lends DOS all free memory and the vector table. The destructor puts everything back, also when
// the fork ends by an exception.
class Loan
{
public:
  Loan () : registers (cpu_regs), segments (Segs)
  {
    DOS_AllocateMemory (&segment, &size);
    if (!DOS_AllocateMemory (&segment, &size))
      segment = size = 0;
    MEM_BlockRead (0, vectors, sizeof vectors);
    if (CallBack_Handlers[slot] != trap)
      slot = CALLBACK_Allocate ();
    CallBack_Handlers[slot] = trap;
  }

  ~Loan ()
  {
    TIMER_DelTickHandler (each_millisecond);
    api->destroy (plug);
    plug = nullptr;
    MEM_BlockWrite (0, vectors, sizeof vectors);
    cpu_regs = registers, Segs = segments;
    if (segment)
      DOS_FreeMemory (segment);
    for (int index = 0; index < DOS_DRIVES; index++)
      if (dynamic_cast<localDrive *> (drive_at (index)))
        drive_at (index)->EmptyCache ();
  }

  // Writes go through the fork, so that its dynamic core notices new code.
  DosplugHost
  host () const
  {
    const uint8_t code[] = { 0xFE, 0x38, slot, 0 };
    DosplugHost host = {};

    host.size = sizeof host;
    host.flags = DOSPLUG_HOST_BIOS_CONSOLE | DOSPLUG_HOST_IDLE_HALT | DOSPLUG_HOST_READ_ONLY_WINDOW
                 | DOSPLUG_HOST_A20_GATE;
    for (uint16_t handle = DOSPLUG_STDIN; handle <= DOSPLUG_STDERR; handle++)
      host.flags |= is_redirected (handle) ? DOSPLUG_HOST_REDIRECT_STDIN << handle : 0;
    host.window = GetMemBase (), host.window_size = 0xA0000;
    host.read_memory
        = [] (void *, uint32_t at, void *data, uint32_t count) { MEM_BlockRead (at, data, count); };
    host.write_memory = [] (void *, uint32_t at, const void *data, uint32_t count) {
      MEM_BlockWrite (at, data, count);
    };
    host.first_segment = segment, host.end_segment = static_cast<uint16_t> (segment + size);
    memcpy (host.trap_code, code, host.trap_code_size = sizeof code);
    host.read = read_stream, host.peek = peek_stream;
    host.write = write_stream, host.seek = seek_stream;
    return host;
  }

private:
  const CPU_Regs registers;
  const Segments segments;
  uint16_t segment = 0, size = UINT16_MAX;
  uint8_t vectors[0x400];
};

// The fork's images and overlays stay its own: two DOSes must not write to one.
bool
take_drives ()
{
  for (int index = 0; index < DOS_DRIVES; index++)
    {
      localDrive *drive = dynamic_cast<localDrive *> (drive_at (index));
      const bool is_disc = drive && typeid (*drive) == typeid (cdromDrive);

      if ((is_disc || (drive && typeid (*drive) == typeid (localDrive)))
          && api->mount (plug, static_cast<char> ('A' + index), directory_of (drive),
                         is_disc || is_read_only (drive) ? "ro" : nullptr))
        return false;
    }
  return true;
}

// Z: holds none of the user's files, so a program that is started there gets DOS's first drive.
bool
take_directory ()
{
  const int index = DOS_GetDefaultDrive ();
  const std::string drive = { static_cast<char> ('A' + index), ':', '\\' };

  return drive[0] == 'Z'
         || !api->set (plug, "cwd", from_guest (drive + drive_at (index)->curdir).c_str ());
}

// COMSPEC names a shell that only the fork's DOS can run.
bool
take_variables (uint16_t segment)
{
  for (uint16_t offset = 0; real_readb (segment, offset); offset++)
    {
      std::string variable;

      for (; real_readb (segment, offset); offset++)
        variable += static_cast<char> (real_readb (segment, offset));
      if (variable.find ("COMSPEC=") != 0 && variable.find ('=', 1) != std::string::npos
          && api->set (plug, "env", from_guest (variable).c_str ()))
        return false;
    }
  return true;
}

// ---- The command ----

// Takes the next word off the text. It ends at a blank, or before a switch.
std::string
take_word (std::string &text)
{
  text.erase (0, text.find_first_not_of (" \t"));

  const std::string word = text.substr (0, text.find_first_of (" \t/", 1));

  text.erase (0, word.size ());
  return word;
}

class Command final : public Program
{
public:
  // The forks' own stubs do not all pass an exit code on, so it leaves by the PSP's INT 21h.
  void
  Run () override
  {
    const uint8_t code = dispatch ();

    reg_ax = static_cast<uint16_t> (0x4C00 | code);
    reg_eip = PSP_DOS_CALL;
  }

private:
  uint8_t
  fail (uint8_t code, const char *cause)
  {
    const std::string line = std::string ("dosplug: ") + cause + "\r\n";

    write_stream (nullptr, DOSPLUG_STDERR, line.data (), static_cast<uint32_t> (line.size ()));
    return code;
  }

  uint8_t
  dispatch ()
  {
    std::string tail (std::min<size_t> (real_readb (dos.psp (), PSP_TAIL), 127), '\0'), personality;

    MEM_BlockRead (dos.psp () * 16U + PSP_TAIL + 1, &tail[0], tail.size ());
    tail = from_guest (tail);

    std::string program = take_word (tail);

    if (strncasecmp (program.c_str (), "/DOS:", 5) == 0)
      personality = program.substr (5), program = take_word (tail);
    std::transform (personality.begin (), personality.end (), personality.begin (), ::tolower);
    if (program.empty () || program[0] == '/')
      return fail (FAILED, "DOSPLUG [/DOS:NAME] PROGRAM [ARGUMENTS] runs a program on dosplug");
    if (!load_library ())
      return fail (FAILED, "cannot load libdosplug.so.0");
    return run (personality, program, tail);
  }

  uint8_t
  run (const std::string &personality, const std::string &program, const std::string &tail)
  {
    const Loan loan;
    const DosplugHost host = loan.host ();
    DosplugRegisters r;

    if (api->create (&host, &plug))
      return fail (FAILED, "too little memory");
    if ((!personality.empty () && api->set (plug, "dos", personality.c_str ())) || !take_drives ()
        || !take_directory () || !take_variables (psp->GetEnvironment ()))
      return fail (FAILED, api->message (plug));
    if (const DosplugStatus status = api->start (plug, program.c_str (), tail.c_str (), &r))
      return fail (status == DOSPLUG_ERROR_NOT_FOUND ? NOT_FOUND : NOT_LOADABLE,
                   api->message (plug));
    store (r);
    SegSet16 (cs, r.cs), reg_eip = r.ip, reg_flags |= FLAG_IF;
    TIMER_AddTickHandler (each_millisecond);
    DOSBOX_RunMachine ();
    return finish ();
  }

  uint8_t
  finish ()
  {
    uint8_t code = 0;
    const DosplugEndReason reason = api->ending (plug, &code);

    if (reason > DOSPLUG_END_RESIDENT && reason != DOSPLUG_END_RUNNING)
      code = fail (FAILED, api->message (plug));
    return api->flush (plug) ? fail (FAILED, api->message (plug)) : code;
  }
};

Program *
new_command ()
{
  return new Command;
}

} // namespace

void
DOSPLUG_Setup ()
{
  PROGRAMS_MakeFile ("DOSPLUG.COM", make_command);
}
