/* Preloaded into a JVM, makes its Nth file operation below FAULT_ROOT, or its Nth git call, fail. See FaultyJvm. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Shared with the test through the file FAULT_CONTROL. */
static struct { int count, fail_at, error, lasting; char log[4000][256]; } *control;
static const char *root;
static int (*real_execve)(const char *, char *const[], char *const[]);

#define REAL(name) ((__typeof__(&name)) dlsym(RTLD_NEXT, #name))
enum { READS, WRITES };

__attribute__((constructor)) static void attach(void) {
    root = getenv("FAULT_ROOT");
    real_execve = REAL(execve);
    int file = syscall(SYS_openat, AT_FDCWD, getenv("FAULT_CONTROL"), O_RDWR | O_CLOEXEC);
    control = mmap(NULL, sizeof *control, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
}

static int is_due(const char *call, const char *subject, int kind) {
    int number = __sync_add_and_fetch(&control->count, 1);
    if (number <= 4000) {
        snprintf(control->log[number - 1], sizeof control->log[0], "%s %s", call, subject);
    }
    if (number != control->fail_at && (!control->lasting || number < control->fail_at)) {
        return 0;
    }
    /* A full disk can still be read. */
    errno = control->error == ENOSPC && kind == READS ? EIO : control->error;
    return number == control->fail_at || errno == control->error;
}

static int fails(const char *call, const char *path, int kind) {
    return root && control && strncmp(path, root, strlen(root)) == 0 && is_due(call, path, kind);
}

static int fails_on(const char *call, int file, int kind) {
    char link[32], path[1024] = {0};
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, path, sizeof path - 1) > 0 && fails(call, path, kind);
}

#define OPEN(name)                                                                      \
    int name(const char *path, int flags, ...) {                                        \
        va_list rest;                                                                   \
        va_start(rest, flags);                                                          \
        int mode = va_arg(rest, int);                                                   \
        va_end(rest);                                                                   \
        return fails(flags & O_CREAT ? "create" : "open", path, flags & O_CREAT ? WRITES : READS) ? -1 : REAL(name)(path, flags, mode); \
    }
OPEN(open)
OPEN(open64)

int rename(const char *from, const char *to) { return fails("rename", from, WRITES) ? -1 : REAL(rename)(from, to); }
int symlink(const char *to, const char *path) { return fails("symlink", path, WRITES) ? -1 : REAL(symlink)(to, path); }
int mkdir(const char *path, mode_t mode) { return fails("mkdir", path, WRITES) ? -1 : REAL(mkdir)(path, mode); }
int chmod(const char *path, mode_t mode) { return fails("chmod", path, READS) ? -1 : REAL(chmod)(path, mode); }
int unlink(const char *path) { return fails("unlink", path, READS) ? -1 : REAL(unlink)(path); }
int rmdir(const char *path) { return fails("rmdir", path, READS) ? -1 : REAL(rmdir)(path); }
int remove(const char *path) { return fails("remove", path, READS) ? -1 : REAL(remove)(path); }
DIR *opendir(const char *path) { return fails("opendir", path, READS) ? NULL : REAL(opendir)(path); }
int fsync(int file) { return fails_on("fsync", file, WRITES) ? -1 : REAL(fsync)(file); }
ssize_t write(int file, const void *data, size_t size) { return fails_on("write", file, WRITES) ? -1 : REAL(write)(file, data, size); }
ssize_t sendfile64(int to, int from, off64_t *at, size_t size) { return fails_on("copy", to, WRITES) ? -1 : REAL(sendfile64)(to, from, at, size); }

/* Of a file's reads, the first stands for all. */
ssize_t read(int file, void *data, size_t size) {
    return lseek(file, 0, SEEK_CUR) == 0 && fails_on("read", file, READS) ? -1 : REAL(read)(file, data, size);
}

/* Looking a name up is by far the most frequent operation, and is counted only on request. */
static int lookup_fails(const char *path) { return getenv("FAULT_LOOKUPS") && fails("stat", path, READS); }
int stat64(const char *path, struct stat64 *out) { return lookup_fails(path) ? -1 : fstatat64(AT_FDCWD, path, out, 0); }
int lstat64(const char *path, struct stat64 *out) { return lookup_fails(path) ? -1 : fstatat64(AT_FDCWD, path, out, AT_SYMLINK_NOFOLLOW); }

int execve(const char *path, char *const argv[], char *const envp[]) {
    const char *name = strrchr(path, '/');
    if (name && strcmp(name, "/git") == 0) {
        char line[200] = "";
        for (int i = 1; argv[i] && strlen(line) + strlen(argv[i]) + 2 < sizeof line; i++) {
            strcat(strcat(line, argv[i]), " ");
        }
        if (is_due("git", line, WRITES)) {
            char *const dying[] = {"sh", "-c", "echo \"fatal: $0\" >&2; exit 128", strerror(errno), NULL};
            return real_execve("/bin/sh", dying, envp);
        }
    }
    return real_execve(path, argv, envp);
}
