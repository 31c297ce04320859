/*
 * An LD_PRELOAD library that makes project files behave as on a network drive. It reads these variables at each call:
 *   DRIVE_LATENCY_MICROSECONDS  delays each call on a project file, its journal or its lock
 *   DRIVE_CONNECTION            a number; a descriptor that was opened under another number fails with EIO
 *   DRIVE_IGNORES_LOCKS         makes every byte-range lock succeed without effect
 *   DRIVE_FAIL_ONCE             `write`: the next write fails; `unlink`: the next deletion succeeds but reports EIO
 *   DRIVE_HOST_NAME             the name of this computer
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_DESCRIPTORS 4096
#define ORIGINAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

/* By descriptor: 1 + the connection under which it was opened, or 0 if it is not on the drive. */
static int connections[MAX_DESCRIPTORS];

static int read_setting(const char *name) {
  const char *value = getenv(name);
  return value ? atoi(value) : 0;
}

static void wait_for_round_trip(void) {
  int microseconds = read_setting("DRIVE_LATENCY_MICROSECONDS");
  if (microseconds > 0) usleep(microseconds);
}

/* Returns whether the path is on the drive. */
static int access_path(const char *path) {
  if (!strstr(path, ".hindcast")) return 0;
  wait_for_round_trip();
  return 1;
}

static int is_on_drive(int descriptor) {
  return descriptor >= 0 && descriptor < MAX_DESCRIPTORS && connections[descriptor];
}

/* Returns whether the call may proceed. */
static int access_descriptor(int descriptor) {
  if (!is_on_drive(descriptor)) return 1;
  wait_for_round_trip();
  if (connections[descriptor] == 1 + read_setting("DRIVE_CONNECTION")) return 1;
  errno = EIO;
  return 0;
}

static int consume_failure(const char *call) {
  const char *requested = getenv("DRIVE_FAIL_ONCE");
  if (!requested || strcmp(requested, call) != 0) return 0;
  unsetenv("DRIVE_FAIL_ONCE");
  errno = EIO;
  return 1;
}

int open64(const char *path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  mode_t mode = va_arg(arguments, mode_t);
  va_end(arguments);
  int connection = access_path(path) ? 1 + read_setting("DRIVE_CONNECTION") : 0;
  int descriptor = ORIGINAL(open64)(path, flags, mode);
  if (descriptor >= 0 && descriptor < MAX_DESCRIPTORS) connections[descriptor] = connection;
  return descriptor;
}

int fcntl64(int descriptor, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  if (command == F_SETLK || command == F_GETLK) {
    if (!access_descriptor(descriptor)) return -1;
    if (is_on_drive(descriptor) && read_setting("DRIVE_IGNORES_LOCKS")) {
      if (command == F_GETLK) ((struct flock *)argument)->l_type = F_UNLCK;
      return 0;
    }
  }
  return ORIGINAL(fcntl64)(descriptor, command, argument);
}

ssize_t pread64(int descriptor, void *buffer, size_t count, off64_t offset) {
  return access_descriptor(descriptor) ? ORIGINAL(pread64)(descriptor, buffer, count, offset) : -1;
}

ssize_t pwrite64(int descriptor, const void *buffer, size_t count, off64_t offset) {
  if (!access_descriptor(descriptor) || (is_on_drive(descriptor) && consume_failure("write"))) return -1;
  return ORIGINAL(pwrite64)(descriptor, buffer, count, offset);
}

int fsync(int descriptor) { return access_descriptor(descriptor) ? ORIGINAL(fsync)(descriptor) : -1; }

int fdatasync(int descriptor) { return access_descriptor(descriptor) ? ORIGINAL(fdatasync)(descriptor) : -1; }

int stat64(const char *path, struct stat64 *status) {
  access_path(path);
  return ORIGINAL(stat64)(path, status);
}

int unlink(const char *path) {
  int is_journal = access_path(path) && strstr(path, "-journal");
  int result = ORIGINAL(unlink)(path);
  return is_journal && consume_failure("unlink") ? -1 : result;
}

int gethostname(char *name, size_t size) {
  const char *host_name = getenv("DRIVE_HOST_NAME");
  if (!host_name) return ORIGINAL(gethostname)(name, size);
  strncpy(name, host_name, size);
  return 0;
}
