/* SMBus commands as plain I2C messages, as Linux sends them on a controller with no SMBus mode. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <string.h>

#include "testbench/platforms/linux/preload/preload.h"

/* A command, a count, a block and a packet error code. */
enum { longest_packet = I2C_SMBUS_BLOCK_MAX + 3 };

struct packet {
  uint8_t out[longest_packet];
  uint8_t in[longest_packet];
  int out_size; /* -1 for no message */
  int in_size;
};

static uint8_t crc8(uint8_t crc, uint8_t address_byte, const uint8_t* data, int size) {
  for (int index = -1; index < size; ++index) {
    crc ^= index < 0 ? address_byte : data[index];
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc & 0x80) != 0 ? crc << 1 ^ 0x07 : crc << 1;
    }
  }
  return crc;
}

static void append(struct packet* packet, const uint8_t* data, int size) {
  memcpy(packet->out + packet->out_size, data, size);
  packet->out_size += size;
}

static int compose_block(struct packet* packet, const struct i2c_smbus_ioctl_data* request) {
  const bool is_read = request->read_write == I2C_SMBUS_READ;
  const bool counted = request->size == I2C_SMBUS_BLOCK_DATA;
  const uint8_t* block = request->data->block;
  const int size =
      is_read && request->size == I2C_SMBUS_I2C_BLOCK_BROKEN ? I2C_SMBUS_BLOCK_MAX : block[0];
  if (is_read && counted) {
    return EOPNOTSUPP;
  }
  if (size > I2C_SMBUS_BLOCK_MAX) {
    return EINVAL;
  }
  if (is_read) {
    packet->in_size = size;
  } else {
    append(packet, counted ? block : block + 1, counted ? size + 1 : size);
  }
  return 0;
}

static int compose(struct packet* packet, const struct i2c_smbus_ioctl_data* request) {
  const bool is_read = request->read_write == I2C_SMBUS_READ;
  *packet = (struct packet){{request->command}, {0}, 1, -1};
  if (request->size == I2C_SMBUS_QUICK || request->size == I2C_SMBUS_BYTE) {
    const int size = request->size == I2C_SMBUS_BYTE ? 1 : 0;
    packet->out_size = is_read ? -1 : size;
    packet->in_size = is_read ? size : -1;
    return packet->in_size > 0 && request->data == NULL ? EINVAL : 0;
  }
  if (request->data == NULL) {
    return EINVAL;
  }
  const uint8_t word[2] = {request->data->word & 0xff, request->data->word >> 8};
  switch (request->size) {
    case I2C_SMBUS_BYTE_DATA:
      append(packet, &request->data->byte, is_read ? 0 : 1);
      packet->in_size = is_read ? 1 : -1;
      return 0;
    case I2C_SMBUS_WORD_DATA:
      append(packet, word, is_read ? 0 : 2);
      packet->in_size = is_read ? 2 : -1;
      return 0;
    case I2C_SMBUS_PROC_CALL:
      append(packet, word, 2);
      packet->in_size = 2;
      return 0;
    case I2C_SMBUS_BLOCK_DATA:
    case I2C_SMBUS_I2C_BLOCK_BROKEN:
    case I2C_SMBUS_I2C_BLOCK_DATA:
      return compose_block(packet, request);
    default:
      return request->size == I2C_SMBUS_BLOCK_PROC_CALL ? EOPNOTSUPP : EINVAL;
  }
}

static bool is_i2c_block(const struct i2c_smbus_ioctl_data* request) {
  return request->size == I2C_SMBUS_I2C_BLOCK_BROKEN || request->size == I2C_SMBUS_I2C_BLOCK_DATA;
}

static void deliver(const struct packet* packet, const struct i2c_smbus_ioctl_data* request) {
  if (packet->in_size >= 0 && is_i2c_block(request)) {
    request->data->block[0] = packet->in_size;
    memcpy(request->data->block + 1, packet->in, packet->in_size);
  } else if (packet->in_size == 1) {
    request->data->byte = packet->in[0];
  } else if (packet->in_size == 2) {
    request->data->word = packet->in[0] | packet->in[1] << 8;
  }
}

int smbus_transfer(const struct bus_state* state, const struct i2c_smbus_ioctl_data* request) {
  struct packet packet;
  int error = request->read_write > I2C_SMBUS_READ ? EINVAL : compose(&packet, request);
  if (error != 0) {
    return error;
  }
  const bool checked =
      state->checks_packets && request->size != I2C_SMBUS_QUICK && !is_i2c_block(request);
  const uint8_t address_byte = state->address << 1;
  const uint8_t crc = packet.out_size < 0 ? 0 : crc8(0, address_byte, packet.out, packet.out_size);
  if (checked && packet.in_size < 0) {
    append(&packet, &crc, 1);
  }

  struct i2c_msg messages[2];
  size_t count = 0;
  if (packet.out_size >= 0) {
    messages[count++] = (struct i2c_msg){state->address, 0, packet.out_size, packet.out};
  }
  if (packet.in_size >= 0) {
    messages[count++] =
        (struct i2c_msg){state->address, I2C_M_RD, packet.in_size + (checked ? 1 : 0), packet.in};
  }
  error = board_transfer(state->bus, messages, count);
  if (error != 0) {
    return error;
  }
  if (checked && packet.in_size >= 0 &&
      packet.in[packet.in_size] != crc8(crc, address_byte | 1, packet.in, packet.in_size)) {
    return EBADMSG;
  }
  deliver(&packet, request);
  return 0;
}
