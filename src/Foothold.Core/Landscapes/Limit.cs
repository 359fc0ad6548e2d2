namespace Foothold.Core.Landscapes;

/// <summary>
/// A limit on plans besides the whole budget: the money up to a date, or the parcels where releases do not count.
/// </summary>
/// <param name="Uses">By lot; none is negative.</param>
internal sealed record Limit(double[] Uses, double Most)
{
    public double UseOf(ReadOnlySpan<int> plan)
    {
        var used = 0.0;
        foreach (var lot in plan)
        {
            used += Uses[lot];
        }

        return used;
    }

    /// <summary>The share of the limit that a lot takes.</summary>
    public double ShareOf(int lot) => Uses[lot] == 0 ? 0 : Uses[lot] / Most;
}
