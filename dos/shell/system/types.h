/* The shell is compiled by bcc, and read by the linters as ordinary C.
 *
 * bcc takes C89 and drops the prototypes. So an argument is never widened: pass a uint32_t where
 * one is wanted. Its int has 16 bits, and its char is unsigned. */
#ifndef DOS_SHELL_SYSTEM_TYPES_H
#define DOS_SHELL_SYSTEM_TYPES_H

#include <stddef.h>
#include <string.h>

#ifdef __BCC__
typedef unsigned char uint8_t;
typedef unsigned int uint16_t;
typedef unsigned long uint32_t;
typedef unsigned int uintptr_t;
typedef int bool;
#define true 1
#define false 0
#define NORETURN
#define PRINTF_LIKE
#else
#include <stdbool.h>
#include <stdint.h>
#define NORETURN _Noreturn
#define PRINTF_LIKE __attribute__ ((format (printf, 1, 2)))
#endif

#define COUNT_OF(array) (sizeof (array) / sizeof *(array))
#define OFFSET(pointer) ((uint16_t) (uintptr_t) (pointer))
#define LOW(word) ((uint8_t) ((word) &0xFF))
#define HIGH(word) ((uint8_t) ((word) >> 8))

enum
{
  LINE_SIZE = 1024,
  PATH_SIZE = 261,
  CTRL_Z = 0x1A
};

#endif
