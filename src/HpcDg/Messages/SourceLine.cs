namespace HpcDg.Messages;

/// <summary>Where a piece of input stands: a file, or a flag such as <c>--set space.order</c>. Line 0 means the whole of it.</summary>
internal readonly record struct SourceLine(string File, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}
