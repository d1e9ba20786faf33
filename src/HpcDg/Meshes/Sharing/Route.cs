namespace HpcDg.Meshes.Sharing;

/// <summary>An order in which to go through all cells of a mesh. Ranks own stretches of it.</summary>
internal class Route
{
    public static Route ByAddress { get; } = new();

    public virtual long AddressAt(long position) => position;

    public virtual long PositionOf(long address) => address;
}
