/* Decodes each image named on the command line, and prints its size and a checksum. */
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>
#include <stdio.h>

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    int width, height, channels;
    unsigned char *pixels = stbi_load(argv[i], &width, &height, &channels, 0);
    if (!pixels) {
      fprintf(stderr, "%s: %s\n", argv[i], stbi_failure_reason());
      return 1;
    }
    unsigned checksum = 0;
    for (long at = 0; at < (long)width * height * channels; at++)
      checksum = checksum * 31 + pixels[at];
    printf("%dx%dx%d %08x\n", width, height, channels, checksum);
    stbi_image_free(pixels);
  }
  return 0;
}
