/* Implements the binding extension: libffi closures for memory callbacks and traps. It reaches an
 * instance only through the public table. */
#include "plugin/binding.h"

#include <ffi.h>
#include <glib.h>
#include <string.h>

enum
{
  WIDEST = sizeof (uint64_t),
  PARAGRAPH = 16
};

typedef void (*ClosureBody) (ffi_cif *signature, void *result, void **arguments, void *data);
typedef void (*ReadMemory) (void *context, uint32_t address, void *data, uint32_t count);
typedef void (*WriteMemory) (void *context, uint32_t address, const void *data, uint32_t count);

typedef struct
{
  ffi_closure *closure;
  void *code;
} Closure;

/* An accessor with its prepared call. */
typedef struct
{
  DosplugAccessor accessor;
  ffi_type *types[3];
  ffi_cif signature;
} PreparedAccessor;

/* The readers or the writers, and the memory callback that is made of them. */
typedef struct
{
  gboolean writes;
  PreparedAccessor by_width[WIDEST + 1];
  Closure callback;
} Accessors;

struct DosplugBinding
{
  ffi_cif signature; /* of the closures */
  ffi_type *types[4];

  Accessors readers, writers;

  const DosplugApi *api;
  Dosplug *dos;
  DosplugSlot slot;
  Closure callback;
};

/* An unsigned integer of any size, as libffi wants to find an argument. */
typedef union
{
  uint8_t u8;
  uint16_t u16;
  uint32_t u32;
  uint64_t u64;
  ffi_arg widened; /* how results narrower than a register are passed */
} Integer;

static ffi_type *
integer_type (unsigned size)
{
  return size == 1   ? &ffi_type_uint8
         : size == 2 ? &ffi_type_uint16
         : size == 4 ? &ffi_type_uint32
         : size == 8 ? &ffi_type_uint64
                     : NULL;
}

static Integer
integer (uint64_t value, unsigned size)
{
  return size == 1   ? (Integer){ .u8 = (uint8_t) value }
         : size == 2 ? (Integer){ .u16 = (uint16_t) value }
         : size == 4 ? (Integer){ .u32 = (uint32_t) value }
                     : (Integer){ .u64 = value };
}

static gboolean
closure_make (Closure *made, ffi_cif *signature, ClosureBody body, void *data)
{
  made->closure = ffi_closure_alloc (sizeof (ffi_closure), &made->code);
  return made->closure
         && ffi_prep_closure_loc (made->closure, signature, body, data, made->code) == FFI_OK;
}

static void
closure_free (Closure *made)
{
  if (made->closure)
    ffi_closure_free (made->closure);
}

static void
release (DosplugBinding *binding)
{
  if (!binding)
    return;
  closure_free (&binding->readers.callback);
  closure_free (&binding->writers.callback);
  closure_free (&binding->callback);
  g_free (binding);
}

static DosplugStatus
give_up (DosplugBinding **binding, DosplugStatus status)
{
  release (*binding);
  *binding = NULL;
  return status;
}

/* ---- Memory ---- */

static gboolean
prepare (Accessors *all, const DosplugAccessor *one)
{
  ffi_type *value = integer_type (one->value_size);
  PreparedAccessor *prepared;
  unsigned count = 0;

  if (!one->function || !integer_type (one->width) || !value || one->value_size < one->width
      || (one->address_size != sizeof (uint32_t) && one->address_size != sizeof (uint64_t)))
    return FALSE;
  prepared = &all->by_width[one->width];
  prepared->accessor = *one;
  if (one->object)
    prepared->types[count++] = &ffi_type_pointer;
  prepared->types[count++] = integer_type (one->address_size);
  if (all->writes)
    prepared->types[count++] = value;
  return ffi_prep_cif (&prepared->signature, FFI_DEFAULT_ABI, count,
                       all->writes ? &ffi_type_void : value, prepared->types)
         == FFI_OK;
}

static gboolean
prepare_all (Accessors *all, const DosplugAccessor *list, uint32_t count)
{
  for (uint32_t i = 0; list && i < count; i++)
    if (!prepare (all, &list[i]))
      return FALSE;
  return all->by_width[1].accessor.function != NULL;
}

static uint64_t
call_accessor (PreparedAccessor *prepared, uint32_t address, uint64_t value)
{
  DosplugAccessor *accessor = &prepared->accessor;
  Integer where = integer (address, accessor->address_size);
  Integer what = integer (value, accessor->value_size);
  Integer result = { .u64 = 0 };
  void *arguments[] = { &accessor->object, &where, &what };

  ffi_call (&prepared->signature, accessor->function, &result, arguments + !accessor->object);
  return accessor->value_size > sizeof (ffi_arg) ? result.u64 : result.widened;
}

/* The body of read_memory and of write_memory. */
static void
move_bytes (ffi_cif *signature G_GNUC_UNUSED, void *result G_GNUC_UNUSED, void **arguments,
            void *data)
{
  Accessors *all = data;
  uint32_t address = *(const uint32_t *) arguments[1];
  uint8_t *bytes = *(uint8_t *const *) arguments[2];
  uint32_t count = *(const uint32_t *) arguments[3];

  for (uint32_t width; count; address += width, bytes += width, count -= width)
    {
      uint64_t value = 0;

      for (width = WIDEST;
           width > count || address % width || !all->by_width[width].accessor.function;)
        width /= 2;
      if (all->writes)
        memcpy (&value, bytes, width);
      value
          = GUINT64_TO_LE (call_accessor (&all->by_width[width], address, GUINT64_FROM_LE (value)));
      if (!all->writes)
        memcpy (bytes, &value, width);
    }
}

static DosplugStatus
bind_memory (DosplugHost *host, const DosplugAccessor *readers, uint32_t reader_count,
             const DosplugAccessor *writers, uint32_t writer_count, DosplugBinding **binding)
{
  DosplugBinding *made = *binding = g_new0 (DosplugBinding, 1);

  made->writers.writes = TRUE;
  made->types[0] = made->types[2] = &ffi_type_pointer;
  made->types[1] = made->types[3] = &ffi_type_uint32;
  if (!host || !prepare_all (&made->readers, readers, reader_count)
      || !prepare_all (&made->writers, writers, writer_count))
    return give_up (binding, DOSPLUG_ERROR_INVALID);
  if (ffi_prep_cif (&made->signature, FFI_DEFAULT_ABI, G_N_ELEMENTS (made->types), &ffi_type_void,
                    made->types)
          != FFI_OK
      || !closure_make (&made->readers.callback, &made->signature, move_bytes, &made->readers)
      || !closure_make (&made->writers.callback, &made->signature, move_bytes, &made->writers))
    return give_up (binding, DOSPLUG_ERROR_IO);
  host->read_memory = (ReadMemory) made->readers.callback.code;
  host->write_memory = (WriteMemory) made->writers.callback.code;
  return DOSPLUG_OK;
}

/* ---- Slots ---- */

/* The body of a slot's callback. */
static void
serve (ffi_cif *signature G_GNUC_UNUSED, void *result, void **arguments G_GNUC_UNUSED, void *data)
{
  const DosplugBinding *binding = data;
  const DosplugSlot *slot = &binding->slot;
  union
  {
    DosplugRegisters named;
    uint16_t numbered[DOSPLUG_SLOT_REGISTERS];
  } registers = { .named.missing = 0 };
  DosplugResult answer;
  uint64_t value;

  for (int i = 0; i < DOSPLUG_SLOT_REGISTERS; i++)
    registers.numbered[i] = slot->registers[i] ? *slot->registers[i] : 0;
  answer = binding->api->service (binding->dos, slot->vector, &registers.named);
  for (int i = 0; i < DOSPLUG_SLOT_REGISTERS; i++)
    if ((registers.named.changed >> i & 1) && slot->registers[i])
      {
        *slot->registers[i] = registers.numbered[i];
        if (slot->bases[i])
          *slot->bases[i] = (uint32_t) registers.numbered[i] * PARAGRAPH;
      }
  value = answer != DOSPLUG_DONE && slot->attend ? slot->attend (slot->context, answer) : answer;
  if (slot->result_size > sizeof (ffi_arg))
    *(uint64_t *) result = value;
  else if (slot->result_size)
    *(ffi_arg *) result = (ffi_arg) value;
}

static gboolean
is_valid_slot (const DosplugSlot *slot)
{
  if (!slot || slot->size < sizeof *slot
      || (slot->result_size && !integer_type (slot->result_size)))
    return FALSE;
  for (int i = 0; i < DOSPLUG_SLOT_FLAGS; i++)
    if (!slot->registers[i])
      return FALSE;
  return slot->vector == DOSPLUG_TRAP || slot->registers[DOSPLUG_SLOT_FLAGS];
}

static DosplugStatus
bind_slot (Dosplug *dos, const DosplugSlot *slot, DosplugFunction *callback,
           DosplugBinding **binding)
{
  DosplugBinding *made = *binding = g_new0 (DosplugBinding, 1);

  if (!dos || !callback || !is_valid_slot (slot))
    return give_up (binding, DOSPLUG_ERROR_INVALID);
  made->api = dosplug_entry (DOSPLUG_ABI_VERSION);
  made->dos = dos;
  made->slot = *slot;
  if (ffi_prep_cif (&made->signature, FFI_DEFAULT_ABI, 0,
                    slot->result_size ? integer_type (slot->result_size) : &ffi_type_void, NULL)
          != FFI_OK
      || !closure_make (&made->callback, &made->signature, serve, made))
    return give_up (binding, DOSPLUG_ERROR_IO);
  *callback = (DosplugFunction) made->callback.code;
  return DOSPLUG_OK;
}

const DosplugBindingApi plugin_binding_api = {
  .size = sizeof (DosplugBindingApi),
  .memory = bind_memory,
  .slot = bind_slot,
  .release = release,
};
