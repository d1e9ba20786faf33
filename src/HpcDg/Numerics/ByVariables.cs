using System.Runtime.CompilerServices;

namespace HpcDg.Numerics;

/// <summary>A routine for each number of variables, compiled when it is first used.</summary>
internal sealed class ByVariables<TRoutine>(Func<int, TRoutine> compile) where TRoutine : Delegate
{
    TRoutine?[] known = [];

    public TRoutine this[int variables]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => known is var routines && variables < routines.Length && routines[variables] is { } routine ? routine : Add(variables);
    }

    /// <summary>Threads that meet here lose nothing but time.</summary>
    TRoutine Add(int variables)
    {
        TRoutine?[] routines = known;
        if (variables >= routines.Length) Array.Resize(ref routines, variables + 1);
        known = routines;
        return routines[variables] = compile(variables);
    }
}
