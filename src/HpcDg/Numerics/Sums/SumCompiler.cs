using System.Reflection.Emit;
using static HpcDg.Numerics.Registers;

namespace HpcDg.Numerics.Sums;

/// <summary>Acts on as many lanes as fit in one of the <see cref="Registers"/>.</summary>
internal unsafe delegate void CompiledSums(byte* memory, double* factors);

/// <summary>Writes sums as straight-line code, in methods short enough for the JIT to optimise in full.</summary>
internal sealed unsafe class SumCompiler
{
    const int TermsPerMethod = 200;

    /// <summary>A long sum is shared among several chains, so that it does not wait for each addition in turn.</summary>
    const int MostChains = 4, TermsPerChain = 6;

    // A delegate with a target is called without shuffling its arguments, hence the first.
    readonly DynamicMethod method = new(nameof(Sum), null, [typeof(object), typeof(byte*), typeof(double*)], typeof(SumCompiler));
    readonly ILGenerator code;
    readonly LocalBuilder[] chains;
    readonly OrderedDictionary<double, int> factors;
    int terms;

    SumCompiler(OrderedDictionary<double, int> factors)
    {
        (this.factors, code) = (factors, method.GetILGenerator());
        chains = [.. Enumerable.Range(0, MostChains).Select(_ => code.DeclareLocal(Registers.Type))];
    }

    /// <summary>The methods to call in order, and the factors to give them.</summary>
    public static (CompiledSums[] Parts, double[] Factors) Compile(IReadOnlyList<Sum> sums)
    {
        OrderedDictionary<double, int> factors = [];
        List<CompiledSums> parts = [];
        for (int next = 0; next < sums.Count;)
        {
            var part = new SumCompiler(factors);
            while (next < sums.Count && part.terms < TermsPerMethod) part.Write(sums[next++]);
            part.code.Emit(OpCodes.Ret);
            parts.Add(part.method.CreateDelegate<CompiledSums>(factors));
        }
        return ([.. parts], [.. factors.Keys]);
    }

    void Write(Sum sum)
    {
        int used = Math.Clamp(sum.Terms / TermsPerChain, 1, MostChains), term = 0;
        foreach ((double factor, int entry) in sum.Scaled)
        {
            Load(entry);
            if (factor != 1) LoadFactor(factor);
            Accumulate(isProduct: factor != 1);
        }
        foreach ((int left, int right) in sum.Products)
        {
            Load(left);
            Load(right);
            Accumulate(isProduct: true);
        }

        Address(OpCodes.Ldarg_1, sum.Target * sizeof(Lanes));
        if (sum.Inverts) LoadFactor(-1);
        if (term == 0) LoadFactor(0);
        else code.Emit(OpCodes.Ldloc, chains[0]);
        for (int chain = 1; chain < used; chain++)
        {
            code.Emit(OpCodes.Ldloc, chains[chain]);
            code.Emit(OpCodes.Call, Add);
        }
        if (sum.Times is { } times) Load(times);
        if (sum.Inverts || sum.Times is not null) code.Emit(OpCodes.Call, sum.Inverts ? Divide : Multiply);
        code.Emit(OpCodes.Stobj, Registers.Type);
        terms += term + 1;

        void Accumulate(bool isProduct)
        {
            LocalBuilder chain = chains[term % used];
            bool isFirst = term++ < used;
            if (!isFirst) code.Emit(OpCodes.Ldloc, chain);
            if (isProduct || !isFirst) code.Emit(OpCodes.Call, isFirst ? Multiply : isProduct ? Fma : Add);
            code.Emit(OpCodes.Stloc, chain);
        }
    }

    void Load(int entry)
    {
        Address(OpCodes.Ldarg_1, entry * sizeof(Lanes));
        code.Emit(OpCodes.Ldobj, Registers.Type);
    }

    void LoadFactor(double factor)
    {
        factors.TryAdd(factor, factors.Count);
        Address(OpCodes.Ldarg_2, factors[factor] * sizeof(double));
        code.Emit(OpCodes.Ldind_R8);
        code.Emit(OpCodes.Call, Broadcast);
    }

    void Address(OpCode argument, int bytes)
    {
        code.Emit(argument);
        code.Emit(OpCodes.Ldc_I4, bytes);
        code.Emit(OpCodes.Conv_I);
        code.Emit(OpCodes.Add);
    }
}
