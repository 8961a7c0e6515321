// The C interface of one Verilated channel.
//
// The model is flattened, so its whole state is the plain data of its root object. The caller owns
// that state as bytes, and takes a snapshot by copying them.
#include <cstdint>
#include <cstring>
#include <mutex>

struct Levels {
    uint64_t outputs;
    uint64_t probes;
};

#include "model_sources.h"

using Root = Vchannel___024root;
static_assert(alignof(Root) <= 64, "the caller aligns the state to 64 bytes");

#define EXPORT extern "C" __attribute__((visibility("default")))

static VerilatedContext* one_thread(VerilatedContext* context) {
    context->threads(1);
    return context;
}

static std::mutex runtime;

static void link_to_symbols(Root* root, Vchannel__Syms* symbols) {
    std::memcpy(const_cast<Vchannel__Syms**>(&root->vlSymsp), &symbols, sizeof symbols);
}

// Verilator's own scheduler. Older versions have it as a function of the root, which is preferred.
template <typename State>
static auto evaluate(State* root, int) -> decltype(Vchannel___024root___eval(root)) {
    Vchannel___024root___eval(root);
}

// Newer ones have it in the model, so the state is lent to a model that each thread keeps.
template <typename State>
static void evaluate(State* root, long) {
    static thread_local Vchannel* model = nullptr;
    if (!model) {
        const std::lock_guard<std::mutex> lock{runtime};
        model = new Vchannel{one_thread(new VerilatedContext)};
        model->eval();
    }
    Vchannel__Syms* const symbols[] = {root->vlSymsp, model->rootp->vlSymsp};
    std::memcpy(static_cast<void*>(model->rootp), static_cast<const void*>(root), sizeof(Root));
    link_to_symbols(model->rootp, symbols[1]);
    model->eval();
    std::memcpy(static_cast<void*>(root), static_cast<const void*>(model->rootp), sizeof(Root));
    link_to_symbols(root, symbols[0]);
}

EXPORT size_t bpac_state_size() { return sizeof(Root); }

#ifdef REARRANGED
EXPORT void bpac_rearranged() {}
#endif

// With a seed other than 0, whatever has no initial value starts at random.
EXPORT void bpac_power_up(void* state, int seed) {
    const std::lock_guard<std::mutex> lock{runtime};
    static const Vchannel* const lasting = new Vchannel{one_thread(new VerilatedContext)};

    VerilatedContext context;
    one_thread(&context);
    context.randReset(seed ? 2 : 0);
    context.randSeed(seed);
    Vchannel model{&context};
    model.clk = 0;
    model.inputs = model.more_inputs = model.frame = 0;
    model.eval();

    // The copy outlives `model`, so its link to the symbol table must point at one that lasts.
    Root* const root = static_cast<Root*>(state);
    std::memcpy(state, static_cast<const void*>(model.rootp), sizeof(Root));
    link_to_symbols(root, lasting->rootp->vlSymsp);
}

// The frame wire has a port of its own, since it moves far more often than any contact.
static inline void set_inputs(Root* root, uint64_t inputs, uint64_t more_inputs) {
    root->frame = ((inputs & FRAME) | (more_inputs & MORE_FRAME)) != 0;
    inputs &= ~FRAME;
    more_inputs &= ~MORE_FRAME;
    if (__builtin_expect(root->inputs == inputs && root->more_inputs == more_inputs, 1)) return;
    root->inputs = inputs;
    root->more_inputs = more_inputs;
#ifdef REARRANGED
    wires_of_inputs(root);
#endif
}

#ifdef REARRANGED
// These three do the same. Each is compiled knowing the enables, without the logic that they shut off.
// Packing the probes is dear, so they wait for the next edge at which they can have changed.
#define EDGE static __attribute__((noinline, flatten)) Levels

EDGE rare_edge(Root* root) {
    const Levels levels = wires_then_registers(root);
    root->probes = levels.probes;
    return levels;
}

EDGE enabled_edge(Root* root) {
    if (!often(root)) __builtin_unreachable();
    if (rarely(root)) return rare_edge(root);
    const Levels levels = wires_then_registers(root);
    if (!HAS_CYCLE) root->probes = levels.probes;
    return {levels.outputs, root->probes};
}

static inline Levels idle_edge(Root* root) { return {wires_then_registers(root).outputs, root->probes}; }
#endif

// One rising clock edge.
EXPORT __attribute__((flatten)) Levels bpac_clock(void* state, uint64_t inputs, uint64_t more_inputs) {
    Root* const root = static_cast<Root*>(state);
    set_inputs(root, inputs, more_inputs);
#ifdef REARRANGED
    return often(root) ? enabled_edge(root) : idle_edge(root);
#else
    root->clk = 0;
    evaluate(root, 0);
    root->clk = 1;
    evaluate(root, 0);
    return {root->outputs, root->probes};
#endif
}

#ifdef EACH_REGISTER
// All that an edge between the step and the verdict may read or write, packed into words.
#define ADD_SIZE(name) + sizeof(Root::name)
constexpr size_t WORDS = (1 EACH_REGISTER(ADD_SIZE) + 7) / 8;

EXPORT size_t bpac_register_words() { return WORDS; }

EXPORT __attribute__((flatten)) void bpac_save(void* state, uint64_t* __restrict words) {
    Root* const root = static_cast<Root*>(state);
    words[WORDS - 1] = 0;
    char* bytes = reinterpret_cast<char*>(words);
#define SAVE(name) std::memcpy(bytes, &root->name, sizeof(Root::name)); bytes += sizeof(Root::name);
    EACH_REGISTER(SAVE)
    *bytes = timer_read(root);
}

// The inputs are cleared, so that states with equal registers are equal byte for byte.
EXPORT void bpac_load(void* state, const uint64_t* __restrict words) {
    Root* const root = static_cast<Root*>(state);
    const char* bytes = reinterpret_cast<const char*>(words);
#define LOAD(name) std::memcpy(&root->name, bytes, sizeof(Root::name)); bytes += sizeof(Root::name);
    EACH_REGISTER(LOAD)
    set_inputs(root, 0, 0);
}
#endif
