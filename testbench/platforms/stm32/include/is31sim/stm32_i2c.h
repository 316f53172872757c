/* The HAL's I2C master. Addresses are shifted left by one, and timeouts are in milliseconds. */
#pragma once

#include <is31sim/stm32_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* I2C1 is bus 1, and so on. A handle with no Instance is on the board's default bus. */
typedef struct {
  char is31sim_unused;
} I2C_TypeDef, DMA_HandleTypeDef;
extern I2C_TypeDef is31sim_stm32_i2c[4];
#define I2C1 (&is31sim_stm32_i2c[0])
#define I2C2 (&is31sim_stm32_i2c[1])
#define I2C3 (&is31sim_stm32_i2c[2])
#define I2C4 (&is31sim_stm32_i2c[3])

/* The fields of all families. ClockSpeed gives the clock, and Timing marks the newer I2C block. */
typedef struct {
  uint32_t ClockSpeed;
  uint32_t Timing;
  uint32_t DutyCycle;
  uint32_t OwnAddress1;
  uint32_t AddressingMode;
  uint32_t DualAddressMode;
  uint32_t OwnAddress2;
  uint32_t OwnAddress2Masks;
  uint32_t GeneralCallMode;
  uint32_t NoStretchMode;
} I2C_InitTypeDef;

#define I2C_DUTYCYCLE_2 0x0000U
#define I2C_DUTYCYCLE_16_9 0x4000U
#define I2C_ADDRESSINGMODE_7BIT 0x4000U
#define I2C_DUALADDRESS_DISABLE 0U
#define I2C_OA2_NOMASK 0U
#define I2C_GENERALCALL_DISABLE 0U
#define I2C_NOSTRETCH_DISABLE 0U
#define I2C_NOSTRETCH_ENABLE 0x80U /* these three matter only to a slave */
#define I2C_DUALADDRESS_ENABLE 0x01U
#define I2C_GENERALCALL_ENABLE 0x40U

#define I2C_MEMADD_SIZE_8BIT 0x01U
#define I2C_MEMADD_SIZE_16BIT 0x10U

typedef enum {
  HAL_I2C_STATE_RESET = 0x00,
  HAL_I2C_STATE_READY = 0x20,
  HAL_I2C_STATE_BUSY_TX = 0x21,
  HAL_I2C_STATE_BUSY_RX = 0x22,
  HAL_I2C_STATE_BUSY = 0x24,
  HAL_I2C_STATE_LISTEN = 0x28,
  HAL_I2C_STATE_ABORT = 0x60,
  HAL_I2C_STATE_TIMEOUT = 0xA0,
  HAL_I2C_STATE_ERROR = 0xE0
} HAL_I2C_StateTypeDef;

typedef enum {
  HAL_I2C_MODE_NONE = 0x00,
  HAL_I2C_MODE_MASTER = 0x10,
  HAL_I2C_MODE_SLAVE = 0x20,
  HAL_I2C_MODE_MEM = 0x40
} HAL_I2C_ModeTypeDef;

#define HAL_I2C_ERROR_NONE 0x000U
#define HAL_I2C_ERROR_BERR 0x001U
#define HAL_I2C_ERROR_ARLO 0x002U
#define HAL_I2C_ERROR_AF 0x004U
#define HAL_I2C_ERROR_OVR 0x008U
#define HAL_I2C_ERROR_DMA 0x010U
#define HAL_I2C_ERROR_TIMEOUT 0x020U
#define HAL_I2C_ERROR_SIZE 0x040U
#define HAL_I2C_ERROR_DMA_PARAM 0x080U
#define HAL_I2C_ERROR_INVALID_CALLBACK 0x100U
#define HAL_I2C_ERROR_INVALID_PARAM 0x200U
#define HAL_I2C_WRONG_START 0x200U

typedef enum {
  HAL_I2C_MASTER_TX_COMPLETE_CB_ID,
  HAL_I2C_MASTER_RX_COMPLETE_CB_ID,
  HAL_I2C_MEM_TX_COMPLETE_CB_ID,
  HAL_I2C_MEM_RX_COMPLETE_CB_ID,
  HAL_I2C_ERROR_CB_ID,
  HAL_I2C_ABORT_CB_ID
} HAL_I2C_CallbackIDTypeDef;

/* One that HAL_I2C_Init has never seen counts as ready, so a test needs no CubeMX code. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
typedef struct __I2C_HandleTypeDef {
  I2C_TypeDef* Instance;
  I2C_InitTypeDef Init;
  DMA_HandleTypeDef* hdmatx;
  DMA_HandleTypeDef* hdmarx;
  HAL_LockTypeDef Lock;
  volatile HAL_I2C_StateTypeDef State;
  volatile HAL_I2C_ModeTypeDef Mode;
  volatile uint32_t ErrorCode;
} I2C_HandleTypeDef;

typedef void (*pI2C_CallbackTypeDef)(I2C_HandleTypeDef* i2c);

HAL_StatusTypeDef HAL_I2C_Init(I2C_HandleTypeDef* i2c);
HAL_StatusTypeDef HAL_I2C_DeInit(I2C_HandleTypeDef* i2c);
HAL_I2C_StateTypeDef HAL_I2C_GetState(I2C_HandleTypeDef* i2c);
HAL_I2C_ModeTypeDef HAL_I2C_GetMode(const I2C_HandleTypeDef* i2c);
uint32_t HAL_I2C_GetError(const I2C_HandleTypeDef* i2c);
#define HAL_I2CEx_ConfigAnalogFilter(i2c, setting) HAL_OK
#define HAL_I2CEx_ConfigDigitalFilter(i2c, setting) HAL_OK
#define HAL_I2CEx_EnableFastModePlus(pins) ((void)0)

HAL_StatusTypeDef HAL_I2C_Master_Transmit(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* data,
                                          uint16_t size, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Master_Receive(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* data,
                                         uint16_t size, uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Write(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                    uint16_t reg_size, uint8_t* data, uint16_t size,
                                    uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_Mem_Read(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                   uint16_t reg_size, uint8_t* data, uint16_t size,
                                   uint32_t timeout);
HAL_StatusTypeDef HAL_I2C_IsDeviceReady(I2C_HandleTypeDef* i2c, uint16_t address, uint32_t trials,
                                        uint32_t timeout);

/* These return at once, and end in one of the callbacks below. */
HAL_StatusTypeDef HAL_I2C_Master_Transmit_IT(I2C_HandleTypeDef* i2c, uint16_t address,
                                             uint8_t* data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Master_Receive_IT(I2C_HandleTypeDef* i2c, uint16_t address, uint8_t* data,
                                            uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Write_IT(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                       uint16_t reg_size, uint8_t* data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Mem_Read_IT(I2C_HandleTypeDef* i2c, uint16_t address, uint16_t reg,
                                      uint16_t reg_size, uint8_t* data, uint16_t size);
HAL_StatusTypeDef HAL_I2C_Master_Abort_IT(I2C_HandleTypeDef* i2c, uint16_t address);
#define HAL_I2C_Master_Transmit_DMA HAL_I2C_Master_Transmit_IT
#define HAL_I2C_Master_Receive_DMA HAL_I2C_Master_Receive_IT
#define HAL_I2C_Mem_Write_DMA HAL_I2C_Mem_Write_IT
#define HAL_I2C_Mem_Read_DMA HAL_I2C_Mem_Read_IT

/* A transaction in frames. Written frames reach the bus together, with the one that ends them. */
enum {
  I2C_FIRST_FRAME,
  I2C_FIRST_AND_NEXT_FRAME,
  I2C_NEXT_FRAME,
  I2C_LAST_FRAME_NO_STOP,
  I2C_FIRST_AND_LAST_FRAME,
  I2C_LAST_FRAME,
  I2C_OTHER_FRAME, /* these two begin with a repeated START */
  I2C_OTHER_AND_LAST_FRAME
};
HAL_StatusTypeDef HAL_I2C_Master_Seq_Transmit_IT(I2C_HandleTypeDef* i2c, uint16_t address,
                                                 uint8_t* data, uint16_t size, uint32_t frame);
HAL_StatusTypeDef HAL_I2C_Master_Seq_Receive_IT(I2C_HandleTypeDef* i2c, uint16_t address,
                                                uint8_t* data, uint16_t size, uint32_t frame);
#define HAL_I2C_Master_Seq_Transmit_DMA HAL_I2C_Master_Seq_Transmit_IT
#define HAL_I2C_Master_Seq_Receive_DMA HAL_I2C_Master_Seq_Receive_IT

/* The firmware defines those that it wants, or registers others in their place. */
void HAL_I2C_MspInit(I2C_HandleTypeDef* i2c);
void HAL_I2C_MspDeInit(I2C_HandleTypeDef* i2c);
void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef* i2c);
void HAL_I2C_MasterRxCpltCallback(I2C_HandleTypeDef* i2c);
void HAL_I2C_MemTxCpltCallback(I2C_HandleTypeDef* i2c);
void HAL_I2C_MemRxCpltCallback(I2C_HandleTypeDef* i2c);
void HAL_I2C_ErrorCallback(I2C_HandleTypeDef* i2c);
void HAL_I2C_AbortCpltCallback(I2C_HandleTypeDef* i2c);
HAL_StatusTypeDef HAL_I2C_RegisterCallback(I2C_HandleTypeDef* i2c, HAL_I2C_CallbackIDTypeDef id,
                                           pI2C_CallbackTypeDef callback);
HAL_StatusTypeDef HAL_I2C_UnRegisterCallback(I2C_HandleTypeDef* i2c, HAL_I2C_CallbackIDTypeDef id);

#ifdef __cplusplus
}
#endif
