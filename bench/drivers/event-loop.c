/* event-loop ROUNDS: in each round, one libuv loop serves timers, a file, a child process behind
   pipes, the thread pool, a wake-up from a thread, and TCP and UDP on the loopback interface.
   It prints how many bytes or events each part saw. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uv.h>

#define CONTAINER(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

enum { TIMERS = 8, JOBS = 16, MESSAGES = 20 };

static char message[] = "a line that goes there and back\n";
static struct { long ticks, file, child, work, wakeups, tcp, udp; } seen;

static void must(long status) {
  if (status < 0) {
    fprintf(stderr, "event-loop: %s\n", uv_strerror((int)status));
    exit(1);
  }
}

static void *allocate(size_t size) {
  void *block = calloc(1, size);
  must(block ? 0 : UV_ENOMEM);
  return block;
}

static void free_handle(uv_handle_t *handle) { free(handle); }

static void give_buffer(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer) {
  *buffer = uv_buf_init(allocate(256), 256);
}

/* Timers */

struct countdown {
  int left;
  uv_timer_t timer;
};

static void free_countdown(uv_handle_t *timer) { free(CONTAINER(timer, struct countdown, timer)); }

static void tick(uv_timer_t *timer) {
  seen.ticks++;
  if (--CONTAINER(timer, struct countdown, timer)->left == 0)
    uv_close((uv_handle_t *)timer, free_countdown);
}

static void start_timers(uv_loop_t *loop) {
  for (int i = 0; i < TIMERS; i++) {
    struct countdown *countdown = allocate(sizeof *countdown);
    countdown->left = 1 + i % 3;
    must(uv_timer_init(loop, &countdown->timer));
    must(uv_timer_start(&countdown->timer, tick, i % 2, 1));
  }
}

/* A file that is made, written, read back and removed */

struct file {
  uv_fs_t request;
  uv_file descriptor;
  char *path;
  char text[sizeof message];
};

static void next_file_step(uv_fs_t *request) {
  struct file *file = request->data;
  uv_loop_t *loop = request->loop;
  const uv_fs_type done = request->fs_type;
  const long result = request->result;
  must(result);
  if (done == UV_FS_MKSTEMP)
    file->path = strdup(request->path);
  uv_fs_req_cleanup(request);
  uv_buf_t buffer = uv_buf_init(done == UV_FS_MKSTEMP ? message : file->text, strlen(message));
  switch (done) {
  case UV_FS_MKSTEMP:
    file->descriptor = (uv_file)result;
    must(uv_fs_write(loop, request, file->descriptor, &buffer, 1, 0, next_file_step));
    break;
  case UV_FS_WRITE:
    must(uv_fs_fstat(loop, request, file->descriptor, next_file_step));
    break;
  case UV_FS_FSTAT:
    must(uv_fs_read(loop, request, file->descriptor, &buffer, 1, 0, next_file_step));
    break;
  case UV_FS_READ:
    seen.file += result;
    must(uv_fs_close(loop, request, file->descriptor, next_file_step));
    break;
  case UV_FS_CLOSE:
    must(uv_fs_unlink(loop, request, file->path, next_file_step));
    break;
  default:
    free(file->path);
    free(file);
  }
}

static void start_file(uv_loop_t *loop) {
  char folder[1024], pattern[1100];
  size_t size = sizeof folder;
  must(uv_os_tmpdir(folder, &size));
  snprintf(pattern, sizeof pattern, "%s/event-loop-XXXXXX", folder);
  struct file *file = allocate(sizeof *file);
  file->request.data = file;
  must(uv_fs_mkstemp(loop, &file->request, pattern, next_file_step));
}

/* Streams, for both pipes and TCP */

struct sending {
  uv_write_t request;
  char *owned;
};

static void sent(uv_write_t *request, int status) {
  struct sending *sending = (struct sending *)request;
  must(status);
  free(sending->owned);
  free(sending);
}

static void send_bytes(uv_stream_t *stream, uv_buf_t bytes, char *owned) {
  struct sending *sending = allocate(sizeof *sending);
  sending->owned = owned;
  must(uv_write(&sending->request, stream, &bytes, 1, sent));
}

static void keep_open(uv_shutdown_t *request, int status) {
  must(status);
  free(request);
}

static void then_close(uv_shutdown_t *request, int status) {
  uv_close((uv_handle_t *)request->handle, free_handle);
  keep_open(request, status);
}

static void send_messages(uv_stream_t *stream, uv_shutdown_cb afterwards) {
  for (int i = 0; i < MESSAGES; i++)
    send_bytes(stream, uv_buf_init(message, strlen(message)), NULL);
  must(uv_shutdown(allocate(sizeof(uv_shutdown_t)), stream, afterwards));
}

/* The stream's `data` is the counter. */
static void count_bytes(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer) {
  free(buffer->base);
  if (size == UV_EOF) {
    uv_close((uv_handle_t *)stream, free_handle);
    return;
  }
  must(size);
  *(long *)stream->data += size;
}

/* A child process */

static void child_ended(uv_process_t *child, int64_t status, int signal) {
  must(status == 0 && signal == 0 ? 0 : UV_EIO);
  uv_close((uv_handle_t *)child, free_handle);
}

static void start_child(uv_loop_t *loop) {
  uv_pipe_t *input = allocate(sizeof *input), *output = allocate(sizeof *output);
  must(uv_pipe_init(loop, input, 0));
  must(uv_pipe_init(loop, output, 0));
  char *words[] = {"cat", NULL};
  uv_stdio_container_t streams[] = {
      {UV_CREATE_PIPE | UV_READABLE_PIPE, {.stream = (uv_stream_t *)input}},
      {UV_CREATE_PIPE | UV_WRITABLE_PIPE, {.stream = (uv_stream_t *)output}}};
  const uv_process_options_t options = {
      .exit_cb = child_ended, .file = words[0], .args = words, .stdio_count = 2, .stdio = streams};
  must(uv_spawn(loop, allocate(sizeof(uv_process_t)), &options));
  output->data = &seen.child;
  must(uv_read_start((uv_stream_t *)output, give_buffer, count_bytes));
  send_messages((uv_stream_t *)input, then_close);
}

/* The thread pool, and a thread that wakes the loop */

struct job {
  long input, output;
  uv_work_t request;
};

static void run_job(uv_work_t *request) {
  struct job *job = request->data;
  job->output = job->input * job->input;
}

static void finish_job(uv_work_t *request, int status) {
  struct job *job = request->data;
  must(status);
  seen.work += job->output;
  free(job);
}

static void wake(void *async) { must(uv_async_send(async)); }

static void woken(uv_async_t *async) {
  seen.wakeups++;
  must(uv_thread_join(async->data));
  uv_close((uv_handle_t *)async, free_handle);
}

static void start_threads(uv_loop_t *loop) {
  for (int i = 0; i < JOBS; i++) {
    struct job *job = allocate(sizeof *job);
    job->input = i;
    job->request.data = job;
    must(uv_queue_work(loop, &job->request, run_job, finish_job));
  }
  static uv_thread_t thread;
  uv_async_t *async = allocate(sizeof *async);
  must(uv_async_init(loop, async, woken));
  async->data = &thread;
  must(uv_thread_create(&thread, wake, async));
}

/* An echo over TCP */

static void echo(uv_stream_t *stream, ssize_t size, const uv_buf_t *buffer) {
  if (size > 0) {
    send_bytes(stream, uv_buf_init(buffer->base, size), buffer->base);
    return;
  }
  free(buffer->base);
  must(size == UV_EOF ? uv_shutdown(allocate(sizeof(uv_shutdown_t)), stream, then_close) : size);
}

static void accept_one(uv_stream_t *server, int status) {
  must(status);
  uv_tcp_t *peer = allocate(sizeof *peer);
  must(uv_tcp_init(server->loop, peer));
  must(uv_accept(server, (uv_stream_t *)peer));
  must(uv_read_start((uv_stream_t *)peer, give_buffer, echo));
  uv_close((uv_handle_t *)server, free_handle);
}

static void connected(uv_connect_t *request, int status) {
  must(status);
  must(uv_read_start(request->handle, give_buffer, count_bytes));
  send_messages(request->handle, keep_open);
  free(request);
}

static void start_tcp(uv_loop_t *loop, struct sockaddr_in address) {
  uv_tcp_t *server = allocate(sizeof *server), *client = allocate(sizeof *client);
  int size = sizeof address;
  must(uv_tcp_init(loop, server));
  must(uv_tcp_bind(server, (struct sockaddr *)&address, 0));
  must(uv_listen((uv_stream_t *)server, 1, accept_one));
  must(uv_tcp_getsockname(server, (struct sockaddr *)&address, &size));
  must(uv_tcp_init(loop, client));
  client->data = &seen.tcp;
  uv_connect_t *request = allocate(sizeof *request);
  must(uv_tcp_connect(request, client, (struct sockaddr *)&address, connected));
}

/* A datagram from a socket to itself */

static void datagram_sent(uv_udp_send_t *request, int status) {
  must(status);
  free(request);
}

static void receive(uv_udp_t *socket, ssize_t size, const uv_buf_t *buffer,
                    const struct sockaddr *sender, unsigned flags) {
  must(size);
  free(buffer->base);
  seen.udp += size;
  if (sender)
    uv_close((uv_handle_t *)socket, free_handle);
}

static void start_udp(uv_loop_t *loop, struct sockaddr_in address) {
  uv_udp_t *socket = allocate(sizeof *socket);
  int size = sizeof address;
  must(uv_udp_init(loop, socket));
  must(uv_udp_bind(socket, (struct sockaddr *)&address, 0));
  must(uv_udp_getsockname(socket, (struct sockaddr *)&address, &size));
  must(uv_udp_recv_start(socket, give_buffer, receive));
  const uv_buf_t bytes = uv_buf_init(message, strlen(message));
  uv_udp_send_t *request = allocate(sizeof *request);
  must(uv_udp_send(request, socket, &bytes, 1, (struct sockaddr *)&address, datagram_sent));
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: event-loop ROUNDS\n", stderr);
    return 2;
  }
  struct sockaddr_in any_free_port;
  must(uv_ip4_addr("127.0.0.1", 0, &any_free_port));
  uv_loop_t *loop = uv_default_loop();
  for (int rounds = atoi(argv[1]); rounds > 0; rounds--) {
    start_timers(loop);
    start_file(loop);
    start_child(loop);
    start_threads(loop);
    start_tcp(loop, any_free_port);
    start_udp(loop, any_free_port);
    uv_run(loop, UV_RUN_DEFAULT);
  }
  must(uv_loop_close(loop));
  printf("ticks %ld, file %ld, child %ld, work %ld, wakeups %ld, tcp %ld, udp %ld\n", seen.ticks,
         seen.file, seen.child, seen.work, seen.wakeups, seen.tcp, seen.udp);
  return 0;
}
