#:property PublishAot=false
#:property AllowUnsafeBlocks=true
#:property TieredCompilation=false
// Prints what one core can do at best: floating-point operations a second, and then bytes of main memory a second.
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

const int Rounds = 2_000_000, Chains = 12, ArrayBytes = 256 << 20, HugePage = 2 << 20, WantsHugePages = 14;

unsafe
{
    var memory = (Lanes*)NativeMemory.AlignedAlloc(3 * ArrayBytes, HugePage);
    _ = madvise((nint)memory, 3 * ArrayBytes, WantsHugePages);
    NativeMemory.Clear(memory, 3 * ArrayBytes);
    Console.WriteLine((long)(2.0 * Lanes.Count * Chains * Rounds / Best(() => *memory = MultiplyAdds(memory))));
    Console.WriteLine((long)(3.0 * ArrayBytes / Best(() => Triad(memory, ArrayBytes / sizeof(Lanes)))));
}

static double Best(Action work) => Enumerable.Range(0, 20).Min(_ =>
{
    long start = Stopwatch.GetTimestamp();
    work();
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
});

// Enough independent chains to hide the latency. They start from memory, so that the compiler cannot tell that they are alike.
static unsafe Lanes MultiplyAdds(Lanes* from)
{
    Lanes x = from[Chains], a = from[0], b = from[1], c = from[2], d = from[3], e = from[4], f = from[5];
    Lanes g = from[6], h = from[7], i = from[8], j = from[9], k = from[10], l = from[11];
    for (int round = 0; round < Rounds; round++)
    {
        (a, b, c) = (Vector512.FusedMultiplyAdd(x, x, a), Vector512.FusedMultiplyAdd(x, x, b), Vector512.FusedMultiplyAdd(x, x, c));
        (d, e, f) = (Vector512.FusedMultiplyAdd(x, x, d), Vector512.FusedMultiplyAdd(x, x, e), Vector512.FusedMultiplyAdd(x, x, f));
        (g, h, i) = (Vector512.FusedMultiplyAdd(x, x, g), Vector512.FusedMultiplyAdd(x, x, h), Vector512.FusedMultiplyAdd(x, x, i));
        (j, k, l) = (Vector512.FusedMultiplyAdd(x, x, j), Vector512.FusedMultiplyAdd(x, x, k), Vector512.FusedMultiplyAdd(x, x, l));
    }
    return a + b + c + d + e + f + g + h + i + j + k + l;
}

// Two arrays read and one written, as in the update of a stage.
static unsafe void Triad(Lanes* arrays, nint length)
{
    for (nint i = 0; i < length; i++) arrays[i] = Vector512.FusedMultiplyAdd(Vector512.Create(3.0), arrays[length + i], arrays[2 * length + i]);
}

[DllImport("libc")]
static extern int madvise(nint start, nuint bytes, int advice);
