// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/models/chain.hpp>
#include <ledstrip/models/chip.hpp>
#include <ledstrip/models/led.hpp>
#include <ledstrip/models/render.hpp>
#include <ledstrip/models/transfer.hpp>
#include <ledstrip/models/violation.hpp>
