using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpcDg.Formulas;

/// <summary>
/// Computes formulas at many points from values that are at hand. Outputs that are themselves at hand are copied, so a kernel with
/// nothing to compute never meets the compiler. The rest is cut into loops small enough for the JIT to optimise in full.
/// </summary>
internal sealed unsafe class LaneKernel(Expr[] formulas, int outputWidth, Layout place, Layout state, Uniforms uniforms)
{
    /// <summary>The points that pass through all the loops together, so that what one leaves for the next is still in cache.</summary>
    const int PointsPerBlock = 16;

    /// <summary>By a hash of all that goes into them. A run that is wired anew asks for the same ones again.</summary>
    static readonly ConcurrentDictionary<UInt128, LaneLoop[]> Compiled = new();

    Plan? plan;

    public void Run(Lanes* places, Lanes* states, int points, Lanes* outputs)
    {
        if (points == 0) return;
        (LaneLoop[] loops, Copy[] copies, Lanes[] spare, Lookup[] data) = plan ??= Compile();
        fixed (double* values = uniforms.Values)
        fixed (Lanes* unaligned = spare)
        {
            var scratch = (Lanes*)((nint)(unaligned + 1) & -sizeof(Lanes));
            for (int first = 0; first < points; first += PointsPerBlock)
            {
                int count = Math.Min(PointsPerBlock, points - first);
                foreach (LaneLoop loop in loops) loop(places, states, scratch, outputs, values, count, data);
                foreach ((Slot from, int to) in copies)
                {
                    if (from.Store == Store.Uniforms) Fill(Vector512.Create(values[from.Index]), outputs + to, count);
                    else if (from.Store == Store.Place) CopyColumn(places + from.Index, place.Width, outputs + to, count);
                    else if (from.Store == Store.State) CopyColumn(states + from.Index, state.Width, outputs + to, count);
                    else CopyColumn(outputs + from.Index, outputWidth, outputs + to, count);
                }
                places += count * place.Width;
                states += count * state.Width;
                outputs += count * outputWidth;
            }
        }
    }

    void Fill(Lanes value, Lanes* to, int points)
    {
        for (int point = 0; point < points; point++) to[point * outputWidth] = value;
    }

    void CopyColumn(Lanes* from, int width, Lanes* to, int points)
    {
        for (int point = 0; point < points; point++) to[point * outputWidth] = from[point * width];
    }

    Plan Compile()
    {
        Dictionary<Expr, Slot> slots = [];
        for (int i = 0; i < place.Width; i++) slots[place.Columns[i]] = new(Store.Place, i);
        for (int i = 0; i < state.Width; i++) slots[state.Columns[i]] = new(Store.State, i);
        for (int i = 0; i < uniforms.Nodes.Length; i++) slots[uniforms.Nodes[i]] = new(Store.Uniforms, i);
        IEnumerable<Expr> operations = Expr.InOrder(formulas, slots.ContainsKey).Where(node => !slots.ContainsKey(node));
        Expr[][] chunks = [.. LoopCompiler.Runs(operations)];

        List<Copy> copies = [];
        for (int i = 0; i < formulas.Length; i++)
        {
            if (!slots.TryAdd(formulas[i], new(Store.Outputs, i))) copies.Add(new(slots[formulas[i]], i));
        }

        int scratchWidth = 0;
        foreach (Expr[] chunk in chunks)
        {
            foreach (Expr earlier in chunk.SelectMany(node => node.Operands).Except(chunk))
            {
                if (slots.TryAdd(earlier, new(Store.Scratch, scratchWidth))) scratchWidth++;
            }
        }

        int[] widths = [place.Width, state.Width, scratchWidth, outputWidth];
        Lookup[] data = [.. chunks.SelectMany(chunk => chunk).Select(node => node.Lookup).OfType<Lookup>().Distinct()];
        Expr[] made = [formulas.Length, .. widths.Select(width => (Expr)width), .. formulas, .. place.Columns, .. state.Columns, .. uniforms.Nodes];
        UInt128 key = XxHash128.HashToUInt128(MemoryMarshal.AsBytes<ulong>([.. made.Select(node => node.Fingerprint)]));
        LaneLoop[] loops = Compiled.GetOrAdd(key, _ => [.. chunks.Select(chunk => LoopCompiler.Compile(chunk, slots, widths, data))]);
        return new(loops, [.. copies], new Lanes[PointsPerBlock * scratchWidth + 1], data); // one more, to leave room for aligning
    }

    sealed record Copy(Slot From, int Output);

    sealed record Plan(LaneLoop[] Loops, Copy[] Copies, Lanes[] Scratch, Lookup[] Data);
}
