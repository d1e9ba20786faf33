namespace HpcDg.Numerics;

/// <summary>Native arrays that live and die together.</summary>
internal sealed unsafe class Arena : IDisposable
{
    readonly List<IDisposable> arrays = [];

    public long Bytes { get; private set; }

    public T* Allocate<T>(long length) where T : unmanaged
    {
        var array = new NativeArray<T>(length);
        arrays.Add(array);
        Bytes += length * sizeof(T);
        return array.Start;
    }

    public T* Copy<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        T* copy = Allocate<T>(values.Length);
        values.CopyTo(new Span<T>(copy, values.Length));
        return copy;
    }

    public void Dispose()
    {
        foreach (IDisposable array in arrays) array.Dispose();
        arrays.Clear();
    }
}
