# CaDiCaL and src/sat/solver.c as one object, in which only sat_solve() is global. What the solver
# imports to act on the process, or from the C++ run time, is bound to that file's guest_ functions.

GUEST_allocate := _Znwm _Znam _ZnwmRKSt9nothrow_t
GUEST_free := _ZdlPv _ZdlPvm _ZdaPv _ZdaPvm
GUEST_environment := getenv
# Its messages, and the look at the terminal that it takes when it is loaded.
GUEST_idle := printf fprintf vfprintf puts fputs fputc fwrite fflush fileno isatty __cxa_atexit \
	__printf_chk __fprintf_chk __vfprintf_chk stdout stderr
# Errors and exceptions, and what only its parsers and its own command use.
GUEST_escape := abort exit raise signal alarm popen pclose __assert_fail _Unwind_Resume \
	__gxx_personality_v0 __cxa_begin_catch __cxa_end_catch __cxa_rethrow __cxa_pure_virtual \
	__cxa_throw_bad_array_new_length _ZSt17__throw_bad_allocv _ZSt20__throw_length_errorPKc \
	_ZSt28__throw_bad_array_new_lengthv _ZSt7nothrow \
	_ZTVN10__cxxabiv117__class_type_infoE _ZTVN10__cxxabiv120__si_class_type_infoE \
	_ZTVN10__cxxabiv121__vmi_class_type_infoE \
	$(addprefix _ZNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE,9_M_mutateEmmPKcm 10_M_replaceEmmPKcm) \
	_ZNKSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEE4findEcm

GUEST_BINDINGS := $(foreach role,allocate free environment idle escape, \
	$(foreach name,$(GUEST_$(role)),-Xlinker --defsym=$(name)=guest_$(role)))

SOLVER_OBJECT := $(BUILD)/objects/solver.o

$(SOLVER_OBJECT): $(call objects_of,src/sat/solver.c) mk/solver.mk
	$(CC) -r -nostdlib -Wl,--force-group-allocation $(GUEST_BINDINGS) $< \
		$(filter -L%,$(LDFLAGS)) -l:libcadical.a -o $@
	$(OBJCOPY) --keep-global-symbol=sat_solve $@
