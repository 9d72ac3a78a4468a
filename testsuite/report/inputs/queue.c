/* A queue of jobs, each with a handler and a buffer. */
#include <stdio.h>
#include <stdlib.h>

struct job {
  struct job *next;
  void (*run) (struct job *);
  char *buffer;
};
struct queue { struct job *head, *tail; FILE *log; };

static char banner[] = "ready";

static void print (struct job *job) { puts (job->buffer); }
static void clear (struct job *job) { job->buffer[0] = 0; }

static void push (struct queue *queue, void (*run) (struct job *), char *buffer)
{
  struct job *job = malloc (sizeof *job);
  job->next = NULL;
  job->run = run;
  job->buffer = buffer;
  if (queue->tail)
    queue->tail->next = job;
  else
    queue->head = job;
  queue->tail = job;
}

static void drain (struct queue *queue)
{
  for (struct job *job = queue->head; job; job = job->next)
    job->run (job);
  fflush (queue->log);
}

int main (void)
{
  struct queue queue = { NULL, NULL, stderr };
  char *scratch = calloc (64, 1);
  push (&queue, print, banner);
  push (&queue, clear, scratch);
  drain (&queue);
  return 0;
}
