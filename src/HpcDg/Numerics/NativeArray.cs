using System.Runtime.InteropServices;

namespace HpcDg.Numerics;

/// <summary>Zeroed native memory, aligned for <see cref="Lanes"/>. It never moves, and goes back to the system when disposed.</summary>
internal sealed unsafe class NativeArray<T> : IDisposable where T : unmanaged
{
    public NativeArray(long length)
    {
        nuint bytes = checked((nuint)Math.Max(length, 1) * (nuint)sizeof(T));
        Start = (T*)NativeMemory.AlignedAlloc(bytes, (nuint)sizeof(Lanes));
        HugePages.Request(Start, bytes);
        NativeMemory.Clear(Start, bytes);
        Length = length;
    }

    public T* Start { get; private set; }

    public long Length { get; }

    public Span<T> Span => new(Start, checked((int)Length));

    public Span<T> Slice(long first, int length) =>
        first >= 0 && first + length <= Length ? new(Start + first, length) : throw new ArgumentOutOfRangeException(nameof(first));

    public void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }
}
