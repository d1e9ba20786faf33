namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>What moves the species: water, or a given flow.</summary>
internal interface ICarrier
{
    Current Current { get; }

    /// <summary>Where it may cross the boundary.</summary>
    Rim Rim { get; }

    /// <summary>The volume that would leave through a point of the rim in the whole step, at one level of the current.</summary>
    double Outflow(int level, int point);

    /// <summary>The volume that must leave the whole mesh in the step, for the flow inside to be as it is.</summary>
    double Expansion { get; }

    /// <summary>Collective. Takes its own step, and sets the current of that step.</summary>
    void Advance(double time, double step);
}
