using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Numerics.Sums;

/// <summary>Sums that are carried out in order: sparse algebra whose pattern is fixed. Short programs are compiled, and long ones read from tables.</summary>
internal sealed unsafe class SumProgram
{
    /// <summary>More would take the JIT over a second, and the code would no longer stay in cache.</summary>
    const int MostCompiledTerms = 20_000;

    readonly CompiledSums[] compiled = [];
    readonly Row[] rows = [];
    readonly double[] factors = [];
    readonly int[] entries = [];

    public SumProgram(IReadOnlyList<Sum> sums) : this(sums, sums.Sum(sum => (long)sum.Terms) <= MostCompiledTerms)
    {
    }

    public SumProgram(IReadOnlyList<Sum> sums, bool compiles)
    {
        if (compiles)
        {
            (compiled, factors) = SumCompiler.Compile(sums);
            return;
        }
        rows = [.. sums.Select(sum => new Row(sum.Target, sum.Scaled.Length, sum.Products.Length, sum.Times ?? -1, sum.Inverts))];
        List<double> allFactors = [];
        List<int> allEntries = [];
        foreach (Sum sum in sums)
        {
            foreach ((double factor, int entry) in sum.Scaled)
            {
                allFactors.Add(factor);
                allEntries.Add(entry);
            }
            foreach ((int left, int right) in sum.Products) allEntries.AddRange(left, right);
        }
        (factors, entries) = ([.. allFactors], [.. allEntries]);
    }

    public void Run(Lanes* memory)
    {
        fixed (double* firstFactor = factors)
        fixed (int* firstEntry = entries)
        {
            foreach (CompiledSums part in compiled)
            {
                for (int offset = 0; offset < sizeof(Lanes); offset += Registers.Bytes) part((byte*)memory + offset, firstFactor);
            }
            Interpret(memory, firstFactor, firstEntry);
        }
    }

    void Interpret(Lanes* memory, double* factor, int* entry)
    {
        foreach (Row row in rows)
        {
            Lanes scaled = default, products = default;
            for (int k = row.Scaled; k > 0; k--) scaled = Fma(All(*factor++), memory[*entry++], scaled);
            for (int k = row.Products; k > 0; k--, entry += 2) products = Fma(memory[entry[0]], memory[entry[1]], products);
            Lanes sum = scaled + products;
            memory[row.Target] = row.Inverts ? All(-1) / sum : row.Times < 0 ? sum : sum * memory[row.Times];
        }
    }

    readonly record struct Row(int Target, int Scaled, int Products, int Times, bool Inverts);
}
