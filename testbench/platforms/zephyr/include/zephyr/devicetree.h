/* Zephyr's devicetree macros, over the defines that is31sim_zephyr_devicetree() makes from an
 * overlay. A node is a token such as DT_N_3, and each of its facts a macro that starts with it. */
#pragma once

#include <zephyr/sys/util.h>

#if __has_include(<is31sim_devicetree.h>)
#include <is31sim_devicetree.h>
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses): these paste tokens. */
#define IS31SIM_DT_JOIN(a, b, c, d, e, f, ...) a##b##c##d##e##f
#define IS31SIM_DT(...) IS31SIM_DT_JOIN(__VA_ARGS__, , , , , )

#define DT_ROOT DT_N_0
#define DT_INVALID_NODE DT_N_INVALID
#define DT_NODELABEL(label) IS31SIM_DT(DT_N_NODELABEL_, label)
#define DT_ALIAS(alias) IS31SIM_DT(DT_N_ALIAS_, alias)
#define DT_CHOSEN(name) IS31SIM_DT(DT_N_CHOSEN_, name)
#define DT_HAS_CHOSEN(name) DT_NODE_EXISTS(DT_CHOSEN(name))
#define DT_INST(inst, compatible) IS31SIM_DT(DT_N_INST_, inst, _, compatible)
#define DT_DRV_INST(inst) DT_INST(inst, DT_DRV_COMPAT)

/* A path is walked four parts at a time, up to Zephyr's 64. A part of 0 stays where it is. */
#define IS31SIM_DT_STEP(node, name) COND_CODE_0(name, (node), (DT_CHILD(node, name)))
#define IS31SIM_DT_STEPS(node, a, b, c, d, ...) \
  IS31SIM_DT_STEP(IS31SIM_DT_STEP(IS31SIM_DT_STEP(IS31SIM_DT_STEP(node, a), b), c), d)
#define IS31SIM_DT_REST(a, b, c, d, ...) __VA_ARGS__, 0, 0, 0, 0
#define IS31SIM_DT_WALK4(...) IS31SIM_DT_STEPS(__VA_ARGS__)
#define IS31SIM_DT_SKIP4(...) IS31SIM_DT_REST(__VA_ARGS__)
#define IS31SIM_DT_WALK8(node, ...) \
  IS31SIM_DT_WALK4(IS31SIM_DT_WALK4(node, __VA_ARGS__), IS31SIM_DT_SKIP4(__VA_ARGS__))
#define IS31SIM_DT_SKIP8(...) IS31SIM_DT_SKIP4(IS31SIM_DT_SKIP4(__VA_ARGS__))
#define IS31SIM_DT_WALK16(node, ...) \
  IS31SIM_DT_WALK8(IS31SIM_DT_WALK8(node, __VA_ARGS__), IS31SIM_DT_SKIP8(__VA_ARGS__))
#define IS31SIM_DT_SKIP16(...) IS31SIM_DT_SKIP8(IS31SIM_DT_SKIP8(__VA_ARGS__))
#define IS31SIM_DT_WALK32(node, ...) \
  IS31SIM_DT_WALK16(IS31SIM_DT_WALK16(node, __VA_ARGS__), IS31SIM_DT_SKIP16(__VA_ARGS__))
#define IS31SIM_DT_SKIP32(...) IS31SIM_DT_SKIP16(IS31SIM_DT_SKIP16(__VA_ARGS__))
#define IS31SIM_DT_WALK64(node, ...) \
  IS31SIM_DT_WALK32(IS31SIM_DT_WALK32(node, __VA_ARGS__), IS31SIM_DT_SKIP32(__VA_ARGS__))
#define DT_PATH(...) IS31SIM_DT_WALK64(DT_ROOT, __VA_ARGS__, 0, 0, 0, 0)

#define DT_NUM_INST_STATUS_OKAY(compatible)                                                       \
  COND_CODE_1(DT_HAS_COMPAT_STATUS_OKAY(compatible), (IS31SIM_DT(DT_NODES_, compatible, _COUNT)), \
              (0))
#define DT_HAS_COMPAT_STATUS_OKAY(compatible) DT_NODE_HAS_STATUS_OKAY(DT_INST(0, compatible))
#define DT_COMPAT_GET_ANY_STATUS_OKAY(compatible) \
  COND_CODE_1(DT_HAS_COMPAT_STATUS_OKAY(compatible), (DT_INST(0, compatible)), (DT_INVALID_NODE))
#define DT_ANY_INST_HAS_PROP_STATUS_OKAY(prop) \
  IS_ENABLED(IS31SIM_DT(DT_ANY_, DT_DRV_COMPAT, _HAS_, prop))
#define DT_FOREACH_STATUS_OKAY(compatible, each) \
  IF_ENABLED(DT_HAS_COMPAT_STATUS_OKAY(compatible), (IS31SIM_DT(DT_NODES_, compatible)(each)))
#ifdef IS31SIM_HAS_OVERLAY
#define DT_INST_FOREACH_STATUS_OKAY(each)              \
  IF_ENABLED(DT_HAS_COMPAT_STATUS_OKAY(DT_DRV_COMPAT), \
             (IS31SIM_DT(DT_INSTANCES_, DT_DRV_COMPAT)(each)))
#else
#define DT_INST_FOREACH_STATUS_OKAY(each) \
  BUILD_ASSERT(0, "no overlay: write app.overlay, or give is31sim_zephyr_devicetree one");
#endif
#define DT_INST_FOREACH_STATUS_OKAY_VARGS(...)         \
  IF_ENABLED(DT_HAS_COMPAT_STATUS_OKAY(DT_DRV_COMPAT), \
             (IS31SIM_DT(DT_INSTANCES_, DT_DRV_COMPAT, _VARGS)(__VA_ARGS__)))
#define DT_SAME_NODE(left, right) (DT_DEP_ORD(left) == DT_DEP_ORD(right))

#define DT_NODE_EXISTS(node) IS_ENABLED(IS31SIM_DT(node, _EXISTS))
#define DT_NODE_HAS_STATUS(node, status) IS_ENABLED(IS31SIM_DT(node, _STATUS_, status))
#define DT_NODE_HAS_STATUS_OKAY(node) DT_NODE_HAS_STATUS(node, okay)
#define DT_NODE_FULL_NAME(node) IS31SIM_DT(node, _FULL_NAME)
#define DT_NODE_CHILD_IDX(node) IS31SIM_DT(node, _CHILD_IDX)
#define DT_DEP_ORD(node) IS31SIM_DT(node, _ORD)
#define DT_NODE_HAS_COMPAT(node, compatible) IS_ENABLED(IS31SIM_DT(node, _IS_, compatible))
#define DT_PARENT(node) IS31SIM_DT(node, _PARENT)
#define DT_CHILD(node, name) IS31SIM_DT(node, _S_, name)
#define DT_CHILD_NUM(node) IS31SIM_DT(node, _CHILDREN_COUNT)
#define DT_CHILD_NUM_STATUS_OKAY(node) IS31SIM_DT(node, _OKAY_CHILDREN_COUNT)
#define DT_BUS(node) IS31SIM_DT(node, _BUS)
#define DT_BUS_LABEL(node) DEVICE_DT_NAME(DT_BUS(node))
#define DT_ON_BUS(node, bus) IS_ENABLED(IS31SIM_DT(node, _ON_, bus))
#define DT_REG_ADDR(node) DT_PROP_BY_IDX(node, reg, 0)
#define DT_LABEL(node) DT_PROP(node, label)

#define DT_PROP(node, prop) IS31SIM_DT(node, _P_, prop)
#define DT_PROP_OR(node, prop, otherwise) \
  COND_CODE_1(DT_NODE_HAS_PROP(node, prop), (DT_PROP(node, prop)), (otherwise))
#define DT_NODE_HAS_PROP(node, prop) IS_ENABLED(IS31SIM_DT(node, _P_, prop, _EXISTS))
#define DT_PROP_LEN(node, prop) IS31SIM_DT(node, _P_, prop, _LEN)
#define DT_PROP_LEN_OR(node, prop, otherwise) \
  COND_CODE_1(DT_NODE_HAS_PROP(node, prop), (DT_PROP_LEN(node, prop)), (otherwise))
#define DT_PROP_BY_IDX(node, prop, at) IS31SIM_DT(node, _P_, prop, _IDX_, at)
#define DT_PROP_HAS_IDX(node, prop, at) IS_ENABLED(IS31SIM_DT(node, _P_, prop, _IDX_, at, _EXISTS))
#define DT_ENUM_IDX(node, prop) IS31SIM_DT(node, _P_, prop, _ENUM_IDX)
#define DT_ENUM_IDX_OR(node, prop, otherwise) \
  COND_CODE_1(DT_NODE_HAS_PROP(node, prop), (DT_ENUM_IDX(node, prop)), (otherwise))
#define DT_ENUM_HAS_VALUE(node, prop, value) IS_ENABLED(IS31SIM_DT(node, _P_, prop, _IS_, value))
#define DT_STRING_TOKEN(node, prop) IS31SIM_DT(node, _P_, prop, _TOKEN)
#define DT_STRING_TOKEN_OR(node, prop, otherwise) \
  COND_CODE_1(DT_NODE_HAS_PROP(node, prop), (DT_STRING_TOKEN(node, prop)), (otherwise))
#define DT_STRING_UPPER_TOKEN(node, prop) IS31SIM_DT(node, _P_, prop, _UPPER_TOKEN)
#define DT_STRING_UPPER_TOKEN_OR(node, prop, otherwise) \
  COND_CODE_1(DT_NODE_HAS_PROP(node, prop), (DT_STRING_UPPER_TOKEN(node, prop)), (otherwise))
#define DT_PHANDLE(node, prop) DT_PROP_BY_IDX(node, prop, 0)
#define DT_PHANDLE_BY_IDX(node, prop, at) DT_PROP_BY_IDX(node, prop, at)

#define DT_GPIO_CTLR(node, prop) DT_PHANDLE(node, prop)
#define DT_GPIO_LABEL(node, prop) DEVICE_DT_NAME(DT_PHANDLE(node, prop))
#define DT_GPIO_PIN_BY_IDX(node, prop, at) IS31SIM_DT(node, _P_, prop, _IDX_, at, _CELL_0)
#define DT_GPIO_FLAGS_BY_IDX(node, prop, at) IS31SIM_DT(node, _P_, prop, _IDX_, at, _CELL_1)
#define DT_GPIO_PIN(node, prop) DT_GPIO_PIN_BY_IDX(node, prop, 0)
#define DT_GPIO_FLAGS(node, prop) DT_GPIO_FLAGS_BY_IDX(node, prop, 0)

#define DT_FOREACH_CHILD(node, ...) IS31SIM_DT(node, _CHILDREN)(__VA_ARGS__)
#define DT_FOREACH_CHILD_STATUS_OKAY(node, ...) IS31SIM_DT(node, _OKAY_CHILDREN)(__VA_ARGS__)
#define DT_FOREACH_PROP_ELEM(node, prop, ...) IS31SIM_DT(node, _P_, prop, _ELEMENTS)(__VA_ARGS__)
#define DT_FOREACH_CHILD_SEP(node, ...) IS31SIM_DT(node, _CHILDREN_SEP)(__VA_ARGS__)
#define DT_FOREACH_CHILD_STATUS_OKAY_SEP(node, ...) \
  IS31SIM_DT(node, _OKAY_CHILDREN_SEP)(__VA_ARGS__)
#define DT_FOREACH_PROP_ELEM_SEP(node, prop, ...) \
  IS31SIM_DT(node, _P_, prop, _ELEMENTS_SEP)(__VA_ARGS__)
#define DT_FOREACH_CHILD_VARGS(node, ...) IS31SIM_DT(node, _CHILDREN_VARGS)(__VA_ARGS__)
#define DT_FOREACH_CHILD_STATUS_OKAY_VARGS(node, ...) \
  IS31SIM_DT(node, _OKAY_CHILDREN_VARGS)(__VA_ARGS__)
#define DT_FOREACH_PROP_ELEM_VARGS(node, prop, ...) \
  IS31SIM_DT(node, _P_, prop, _ELEMENTS_VARGS)(__VA_ARGS__)
#define DT_FOREACH_CHILD_SEP_VARGS(node, ...) IS31SIM_DT(node, _CHILDREN_SEP_VARGS)(__VA_ARGS__)
#define DT_FOREACH_CHILD_STATUS_OKAY_SEP_VARGS(node, ...) \
  IS31SIM_DT(node, _OKAY_CHILDREN_SEP_VARGS)(__VA_ARGS__)
#define DT_FOREACH_PROP_ELEM_SEP_VARGS(node, prop, ...) \
  IS31SIM_DT(node, _P_, prop, _ELEMENTS_SEP_VARGS)(__VA_ARGS__)

#define DT_INST_NODE_HAS_COMPAT(inst, compatible) DT_NODE_HAS_COMPAT(DT_DRV_INST(inst), compatible)
#define DT_INST_PARENT(inst) DT_PARENT(DT_DRV_INST(inst))
#define DT_INST_CHILD(inst, name) DT_CHILD(DT_DRV_INST(inst), name)
#define DT_INST_CHILD_NUM(inst) DT_CHILD_NUM(DT_DRV_INST(inst))
#define DT_INST_CHILD_NUM_STATUS_OKAY(inst) DT_CHILD_NUM_STATUS_OKAY(DT_DRV_INST(inst))
#define DT_INST_BUS(inst) DT_BUS(DT_DRV_INST(inst))
#define DT_INST_BUS_LABEL(inst) DT_BUS_LABEL(DT_DRV_INST(inst))
#define DT_INST_ON_BUS(inst, bus) DT_ON_BUS(DT_DRV_INST(inst), bus)
#define DT_INST_REG_ADDR(inst) DT_REG_ADDR(DT_DRV_INST(inst))
#define DT_INST_LABEL(inst) DT_LABEL(DT_DRV_INST(inst))
#define DT_INST_PROP(inst, prop) DT_PROP(DT_DRV_INST(inst), prop)
#define DT_INST_PROP_OR(inst, prop, otherwise) DT_PROP_OR(DT_DRV_INST(inst), prop, otherwise)
#define DT_INST_NODE_HAS_PROP(inst, prop) DT_NODE_HAS_PROP(DT_DRV_INST(inst), prop)
#define DT_INST_PROP_LEN(inst, prop) DT_PROP_LEN(DT_DRV_INST(inst), prop)
#define DT_INST_PROP_LEN_OR(inst, prop, otherwise) \
  DT_PROP_LEN_OR(DT_DRV_INST(inst), prop, otherwise)
#define DT_INST_PROP_BY_IDX(inst, prop, at) DT_PROP_BY_IDX(DT_DRV_INST(inst), prop, at)
#define DT_INST_PROP_HAS_IDX(inst, prop, at) DT_PROP_HAS_IDX(DT_DRV_INST(inst), prop, at)
#define DT_INST_ENUM_IDX(inst, prop) DT_ENUM_IDX(DT_DRV_INST(inst), prop)
#define DT_INST_ENUM_IDX_OR(inst, prop, otherwise) \
  DT_ENUM_IDX_OR(DT_DRV_INST(inst), prop, otherwise)
#define DT_INST_ENUM_HAS_VALUE(inst, prop, value) DT_ENUM_HAS_VALUE(DT_DRV_INST(inst), prop, value)
#define DT_INST_STRING_TOKEN(inst, prop) DT_STRING_TOKEN(DT_DRV_INST(inst), prop)
#define DT_INST_STRING_TOKEN_OR(inst, prop, otherwise) \
  DT_STRING_TOKEN_OR(DT_DRV_INST(inst), prop, otherwise)
#define DT_INST_STRING_UPPER_TOKEN(inst, prop) DT_STRING_UPPER_TOKEN(DT_DRV_INST(inst), prop)
#define DT_INST_STRING_UPPER_TOKEN_OR(inst, prop, otherwise) \
  DT_STRING_UPPER_TOKEN_OR(DT_DRV_INST(inst), prop, otherwise)
#define DT_INST_PHANDLE(inst, prop) DT_PHANDLE(DT_DRV_INST(inst), prop)
#define DT_INST_PHANDLE_BY_IDX(inst, prop, at) DT_PHANDLE_BY_IDX(DT_DRV_INST(inst), prop, at)
#define DT_INST_GPIO_LABEL(inst, prop) DT_GPIO_LABEL(DT_DRV_INST(inst), prop)
#define DT_INST_GPIO_PIN_BY_IDX(inst, prop, at) DT_GPIO_PIN_BY_IDX(DT_DRV_INST(inst), prop, at)
#define DT_INST_GPIO_FLAGS_BY_IDX(inst, prop, at) DT_GPIO_FLAGS_BY_IDX(DT_DRV_INST(inst), prop, at)
#define DT_INST_GPIO_PIN(inst, prop) DT_GPIO_PIN(DT_DRV_INST(inst), prop)
#define DT_INST_GPIO_FLAGS(inst, prop) DT_GPIO_FLAGS(DT_DRV_INST(inst), prop)
#define DT_INST_FOREACH_CHILD(inst, ...) DT_FOREACH_CHILD(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_STATUS_OKAY(inst, ...) \
  DT_FOREACH_CHILD_STATUS_OKAY(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_PROP_ELEM(inst, prop, ...) \
  DT_FOREACH_PROP_ELEM(DT_DRV_INST(inst), prop, __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_SEP(inst, ...) DT_FOREACH_CHILD_SEP(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_STATUS_OKAY_SEP(inst, ...) \
  DT_FOREACH_CHILD_STATUS_OKAY_SEP(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_PROP_ELEM_SEP(inst, prop, ...) \
  DT_FOREACH_PROP_ELEM_SEP(DT_DRV_INST(inst), prop, __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_VARGS(inst, ...) \
  DT_FOREACH_CHILD_VARGS(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_STATUS_OKAY_VARGS(inst, ...) \
  DT_FOREACH_CHILD_STATUS_OKAY_VARGS(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_PROP_ELEM_VARGS(inst, prop, ...) \
  DT_FOREACH_PROP_ELEM_VARGS(DT_DRV_INST(inst), prop, __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_SEP_VARGS(inst, ...) \
  DT_FOREACH_CHILD_SEP_VARGS(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_CHILD_STATUS_OKAY_SEP_VARGS(inst, ...) \
  DT_FOREACH_CHILD_STATUS_OKAY_SEP_VARGS(DT_DRV_INST(inst), __VA_ARGS__)
#define DT_INST_FOREACH_PROP_ELEM_SEP_VARGS(inst, prop, ...) \
  DT_FOREACH_PROP_ELEM_SEP_VARGS(DT_DRV_INST(inst), prop, __VA_ARGS__)
/* NOLINTEND(bugprone-macro-parentheses) */
