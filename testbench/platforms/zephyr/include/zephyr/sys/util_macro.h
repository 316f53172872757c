/* Zephyr's conditions in the preprocessor. */
#pragma once

#define IS31SIM_UNWRAP(...) __VA_ARGS__
#define IS31SIM_TEXT(...) #__VA_ARGS__
#define IS31SIM_PASTE(left, ...) left##__VA_ARGS__

#define STRINGIFY(...) IS31SIM_TEXT(__VA_ARGS__)
#define UTIL_CAT(left, ...) IS31SIM_PASTE(left, __VA_ARGS__)
#define IS31SIM_PASTE_8(a, b, c, d, e, f, g, h, ...) a##b##c##d##e##f##g##h
#define CONCAT(...) IS31SIM_PASTE_8(__VA_ARGS__, , , , , , , , )
/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses) */
#define _CONCAT UTIL_CAT
#define __DEBRACKET IS31SIM_UNWRAP

/* A flag that matches turns into a comma, which moves the first choice into second place. */
#define IS31SIM_IS_ONE_1 ~,
#define IS31SIM_IS_ZERO_0 ~,
#define IS31SIM_SECOND(first, second, ...) IS31SIM_UNWRAP second
#define IS31SIM_CHOOSE(probe, then, otherwise) IS31SIM_SECOND(probe then, otherwise, ~)
#define IS31SIM_IF_ONE(flag, then, otherwise) IS31SIM_CHOOSE(IS31SIM_IS_ONE_##flag, then, otherwise)
#define IS31SIM_IF_ZERO(flag, then, otherwise) \
  IS31SIM_CHOOSE(IS31SIM_IS_ZERO_##flag, then, otherwise)

#define COND_CODE_1(flag, then, otherwise) IS31SIM_IF_ONE(flag, then, otherwise)
#define COND_CODE_0(flag, then, otherwise) IS31SIM_IF_ZERO(flag, then, otherwise)
#define IS_ENABLED(flag) COND_CODE_1(flag, (1), (0))
#define IF_ENABLED(flag, code) COND_CODE_1(flag, code, ())
#define IF_DISABLED(flag, code) COND_CODE_1(flag, (), code)
#define UTIL_NOT(flag) COND_CODE_0(flag, (1), (0))
#define UTIL_BOOL(flag) COND_CODE_0(flag, (0), (1))
#define UTIL_AND(left, right) COND_CODE_0(left, (0), (right))
#define UTIL_OR(left, right) COND_CODE_0(left, (right), (left))
#define IDENTITY(value) value
#define EMPTY
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses) */
