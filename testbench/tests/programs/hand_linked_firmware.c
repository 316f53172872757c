#include <stdio.h>

#include "light.h"

int main(int count, char** words) {
  printf("main has %d words, the last %s\n", count, words[count - 1]);
  light(255);
  put(0xfd, 3); /* mark: locked */
  return 0;
}
