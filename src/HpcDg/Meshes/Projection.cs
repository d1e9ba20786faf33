namespace HpcDg.Meshes;

/// <summary>ADCIRC's equirectangular projection about a longitude and latitude in degrees, to metres.</summary>
internal sealed record Projection(double Lon, double Lat)
{
    /// <summary>The equatorial radius of the Clarke 1866 ellipsoid.</summary>
    const double EarthRadius = 6378206.4;

    public const double MetresPerDegreeNorth = EarthRadius * Math.PI / 180;

    public double MetresPerDegreeEast => MetresPerDegreeNorth * Math.Cos(double.DegreesToRadians(Lat));

    public static bool Takes(double lon, double lat) => Math.Abs(lon) <= 720 && Math.Abs(lat) <= 90;

    public (double X, double Y) ToPlane(double lon, double lat) => (MetresPerDegreeEast * (lon - Lon), MetresPerDegreeNorth * lat);

    public Grid ToPlane(Grid grid)
    {
        var (from, to) = (ToPlane(grid.X.From, grid.Y.From), ToPlane(grid.X.To, grid.Y.To));
        return grid with { X = grid.X with { From = from.X, To = to.X }, Y = grid.Y with { From = from.Y, To = to.Y } };
    }

    public (double Lon, double Lat) ToDegrees(double x, double y) => (Lon + x / MetresPerDegreeEast, y / MetresPerDegreeNorth);
}
