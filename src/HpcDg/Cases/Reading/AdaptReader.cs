using HpcDg.Cases.Adapting;

namespace HpcDg.Cases.Reading;

internal static class AdaptReader
{
    /// <summary>Null if the case does not adapt.</summary>
    public static IAdaptSettings? Read(Table adapt)
    {
        adapt.NotAvailable("tolerance");
        adapt.NotAvailable("min_order");
        adapt.NotAvailable("mesh");
        adapt.Close();
        return null;
    }
}
