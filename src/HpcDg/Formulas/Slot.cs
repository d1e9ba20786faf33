namespace HpcDg.Formulas;

/// <summary>The arrays that a compiled loop works on, in the order of its arguments.</summary>
internal enum Store
{
    Place,
    State,
    Scratch,
    Outputs,
    Uniforms,
}

/// <summary>Where a value is kept: a column of an array of points, or an entry of the uniforms.</summary>
internal sealed record Slot(Store Store, int Index);
