/* EMMXXXX0's control strings, by which Windows takes expanded memory over from the emulator. */
#ifndef CORE_SYSTEM_EMS_DRIVER_H
#define CORE_SYSTEM_EMS_DRIVER_H

enum
{
  EMS_IMPORT_PARAGRAPHS = 0x26 /* of the description that Windows is given */
};

#endif
