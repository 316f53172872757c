#pragma once

#define PAD_SDB_PIN MAKER_SDB_PIN
