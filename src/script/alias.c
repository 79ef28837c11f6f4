#include "script/alias.h"

#include <string.h>

/* Each name is in lower case, and stands between spaces. */
static const struct {
    const char *names;
    const char *meaning;
} aliases[] = {
    {" id identity ", "I"},
    {" not paulix sigmax ", "X"},
    {" pauliy sigmay ", "Y"},
    {" pauliz sigmaz ", "Z"},
    {" had hadamard ", "H"},
    {" sdag sdagger s_dag sinv si ", "Sdg"},
    {" tdag tdagger t_dag tinv ti ", "Tdg"},
    {" cnot cx ", "CX"},
    {" csign ", "CZ"},
    {" toffoli tof ccnot ", "CCX"},
    {" ccz ", "ctrl(Z, 2)"},
    {" c3x ", "ctrl(X, 3)"},
    {" mcx ", "ctrl(X, controls)"},
    {" cswap fredkin ", "ctrl(SWAP)"},
    {" cs ", "ctrl(S)"},
    {" ct ", "ctrl(T)"},
    {" sx sqrtx sqrt_x ", "H * S * H"},
    {" sxdg sqrt_x_dag ", "H * Sdg * H"},
    {" iswap ", "SWAP * CZ * kron(S, S)"},
    {" u1 r1 phaseshift ", "phase(angle)"},
    {" u3 ", "phase(phi) * ry(theta) * phase(lambda)"},
    {" cp cu1 cphase ", "ctrl(phase(angle))"},
    {" crx ", "ctrl(rx(angle))"},
    {" cry ", "ctrl(ry(angle))"},
    {" crz ", "ctrl(rz(angle))"},
    {" rzz ", "CX * kron(I, rz(angle)) * CX"},
};

#define LONGEST_ALIAS 12

const char *alias_meaning(const token *name)
{
    char key[LONGEST_ALIAS + 3] = " ";
    if (name->kind != TOKEN_NAME || name->length > LONGEST_ALIAS)
        return NULL;
    for (int i = 0; i < name->length; i++) {
        char letter = name->spelling[i];
        key[i + 1] = (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
    }
    key[name->length + 1] = ' ';
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strstr(aliases[i].names, key))
            return aliases[i].meaning;
    return NULL;
}
