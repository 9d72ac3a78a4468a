/* A callback meets the data of another one, which has a different type. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct fs;
struct ops { void (*write) (struct fs *); };
struct fs { const struct ops *ops; } fs;
struct commit { struct fs *fs; };
void flash_write (struct fs *f) {}
static const struct ops flash = { flash_write };
void filter (void *d) { *(long *) d += 1; }
void commit (void *d)
{
  struct commit *c = d;
  __lfcpa_show (c->fs->ops->write); /* { dg-points-to "flash_write" } */
  c->fs->ops->write (c->fs);
}
void walk (int n, void (*cb) (void *), void *data)
{
  long tag = 5;
  while (n--)
    {
      cb (data);
      cb = filter, data = &tag;
    }
}
int main (int argc, char **argv)
{
  struct commit c = { &fs };
  fs.ops = &flash;
  walk (argc + 1, commit, &c);
  return 0;
}
