/* The part of QEMU's plugin interface that we use, which is the same from QEMU 7.2 to 10. Debian 12
 * packages no header for it. */
#ifndef HOSTS_QEMU_ADAPTER_PLUGIN_API_H
#define HOSTS_QEMU_ADAPTER_PLUGIN_API_H

#include <stddef.h>
#include <stdint.h>

#pragma GCC visibility push(default)

typedef uint64_t QemuPluginId;
typedef struct QemuBlock QemuBlock;
typedef struct QemuInstruction QemuInstruction;
typedef void (*QemuCallback) (unsigned cpu, void *data);

enum
{
  QEMU_CALLBACK_NO_REGISTERS = 0
};

/* What a plugin exports. */
extern int qemu_plugin_version;
int qemu_plugin_install (QemuPluginId id, const void *info, int argc, char **argv);

void qemu_plugin_register_vcpu_tb_trans_cb (QemuPluginId id,
                                            void (*callback) (QemuPluginId id, QemuBlock *block));
void qemu_plugin_register_vcpu_idle_cb (QemuPluginId id,
                                        void (*callback) (QemuPluginId id, unsigned cpu));
void qemu_plugin_register_atexit_cb (QemuPluginId id,
                                     void (*callback) (QemuPluginId id, void *data), void *data);
void qemu_plugin_register_vcpu_tb_exec_cb (QemuBlock *block, QemuCallback callback, int flags,
                                           void *data);
void qemu_plugin_register_vcpu_insn_exec_cb (QemuInstruction *instruction, QemuCallback callback,
                                             int flags, void *data);

size_t qemu_plugin_tb_n_insns (const QemuBlock *block);
QemuInstruction *qemu_plugin_tb_get_insn (const QemuBlock *block, size_t index);
size_t qemu_plugin_insn_size (const QemuInstruction *instruction);
uint64_t qemu_plugin_insn_vaddr (const QemuInstruction *instruction);
void *qemu_plugin_insn_haddr (const QemuInstruction *instruction);

#pragma GCC visibility pop

#endif
