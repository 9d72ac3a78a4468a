/* draw-images SIDE PNG JPEG: writes a square test pattern in both formats. */
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  if (argc != 4)
    return 2;
  int side = atoi(argv[1]);
  unsigned char *pixels = malloc(3L * side * side), *next = pixels;
  if (!pixels)
    return 1;
  for (int y = 0; y < side; y++)
    for (int x = 0; x < side; x++) {
      *next++ = x ^ y;
      *next++ = (x * x + y * y) / 97;
      *next++ = x * y / 13;
    }
  int written = stbi_write_png(argv[2], side, side, 3, pixels, 3 * side) &&
                stbi_write_jpg(argv[3], side, side, 3, pixels, 85);
  free(pixels);
  return !written;
}
