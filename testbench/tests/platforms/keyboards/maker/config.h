#pragma once

#define MAKER_SDB_PIN B5
