namespace HpcDg.Tests.Cases;

public class CaseIdentityTests : CaseFixture
{
    [Fact]
    public void The_texts_that_checkpoints_keep_stay_as_they_are() => Assert.Equal(
        [
            "constants.day = 86400", "constants.hour = 3600", "definitions.plume = exp(-r2)", "definitions.r2 = (lon+8)^2+(lat-42)^2+z",
            "mesh.periodic = [(north, 3)]", "mesh.projection.lat = 42", "mesh.projection.lon = -8", "mesh.refine = 1",
            "space.filter = { strength = 0.1, order = 8, cutoff = 0.5 }", "space.flux = rusanov", "space.form = strong",
            "space.integration = quadrature-free", "space.order = if(lon<-8,1,3)", "title = Ría \"alta\"",
            "transport.reactions = [salt + dye ->  : 0.5,  -> 2 dye : plume]", "transport.species = [salt, dye]",
            "transport.species.dye.source = u*plume", "transport.species.salt.boundary.river.value = 0",
            "transport.species.salt.initial = 35",
            "water.boundary.open1.ramp = tanh(t/day)", "water.boundary.open1.tides = tides ba80d970f47510ac",
            "water.boundary.open1.type = elevation", "water.boundary.river.type = discharge", "water.boundary.river.value = 40",
            "water.coriolis = 0.0001", "water.depth = max(depth,1)", "water.exact.eta = plume",
            "water.friction.manning = 0.02+0.001*salt/h",
            "water.gravity = 9.8", "water.initial.u = 0.25", "water.wind_stress = [0.1*t/day, 0]",
        ],
        Read(Estuary).Identity.Select(entry => $"{entry.Key} = {entry.Value}"));

    [Fact]
    public void Defaults_spelling_and_what_a_restart_may_set_are_no_change()
    {
        Folder.Write("moved.csv", Tides.Replace(',', ';').Replace("\n", "\r\n"));
        Assert.Empty(Changes(Read(
            Estuary,
            "time.end=1", "time.cfl=0.5", "output.formats=[]", "output.stations.c=[0,0]", "checkpoint.every=60", "mesh.file=other.14",
            "water.boundary.open1.tides=moved.csv", "water.density=1e3", "water.linear=false", "water.initial.eta=-0.0",
            "water.boundary.land1.type=wall", "water.boundary.river.ramp=1", "transport.species.salt.inflow=35.0", "constants.hour=60*60",
            "water.depth=max( depth,1.0 )", "space.filter.strength=0.1", "transport.reactions=['salt+dye->:.5', '->dye+dye:plume']",
            "space.method=dg", "space.limiter=none", "time.splitting=none", "time.local=false", "time.steady=false", "water.viscosity=0",
            "transport.diffusivity=0.0", "transport.species.dye.diffusivity=0").Identity));
    }

    [Fact]
    public void The_order_of_species_and_the_content_of_tides_are_changes()
    {
        string swapped = Estuary.Replace("[transport.species.salt]", "[transport.species.dye.boundary]\n[transport.species.salt]");
        Assert.Equal(["transport.species"], Changes(Read(swapped).Identity));
        Folder.Write("other.csv", Tides.Replace("0.6", "0.61"));
        Assert.Equal(["water.boundary.open1.tides"], Changes(Read(Estuary, "water.boundary.open1.tides=other.csv").Identity));
    }

    string[] Changes(IReadOnlyDictionary<string, string> after)
    {
        IReadOnlyDictionary<string, string> before = Read(Estuary).Identity;
        return [.. before.Keys.Union(after.Keys).Where(key => before.GetValueOrDefault(key) != after.GetValueOrDefault(key))];
    }
}
