namespace Foothold.Core.Landscapes;

internal enum ParcelStatus
{
    Available,

    /// <summary>Protected already, and free.</summary>
    Conserved,

    /// <summary>Must be bought, from the budget.</summary>
    Required,
    Excluded,
}

/// <summary>A piece of land that is bought whole or not at all.</summary>
internal sealed record Parcel(string Id, double Cost, ParcelStatus Status = ParcelStatus.Available)
{
    /// <summary>
    /// The yearly chance that it is lost while unprotected. Null if the species lives on protected land only.
    /// </summary>
    public double? LossRisk { get; init; }

    /// <summary>For the solver: it is another way to have the parcel before, and a plan takes one at most.</summary>
    public bool IsFurtherChoice { get; init; }

    /// <summary>For the solver, which has a choice for each date of purchase: that date, from 0.</summary>
    public int Date { get; init; }

    /// <summary>For the solver: it is no land, and pays for a release.</summary>
    public bool IsRelease { get; init; }
}

/// <summary>A place where the species can live.</summary>
/// <param name="Area">Square metres; 0 where the model needs none.</param>
/// <param name="Weight">What the patch adds to a plan's value when it is occupied in the last year.</param>
/// <param name="Parcels">Indices of the parcels of which any one protects the patch.</param>
internal sealed record Patch(string Id, Position Position, double Area, double Weight, bool Occupied, int[] Parcels)
{
    /// <summary>The share of it that is habitat. At 0 it cannot be occupied.</summary>
    public double Habitat { get; init; } = 1;

    /// <summary>Of habitat. A patch whose area is not known counts as one hectare.</summary>
    public double Hectares => Area > 0 ? Area * Habitat / 1e4 : Habitat;

    /// <summary>What it costs to make it occupied in year 0. Null if that cannot be done.</summary>
    public double? ReleaseCost { get; init; }

    /// <summary>For the solver, which has a patch for each species: whose it is, from 0.</summary>
    public int Species { get; init; }

    /// <summary>For the solver: it is the same place as the patch before, and never in use with it.</summary>
    public bool IsFurtherCopy { get; init; }

    /// <summary>
    /// It is no place, and stands for all that is beyond the map. See <see cref="Landscape.WithOutside"/>.
    /// </summary>
    public bool IsOutside { get; init; }
}

/// <summary>
/// Metres, on a plane (Z = 0) or from the Earth's centre, so that a straight line is the distance in both.
/// </summary>
internal readonly record struct Position(double X, double Y, double Z = 0)
{
    public double DistanceTo(Position other)
    {
        double x = X - other.X,
            y = Y - other.Y,
            z = Z - other.Z;
        return Math.Sqrt((x * x) + (y * y) + (z * z));
    }
}

/// <summary>Patches and parcels. Everything else refers to them by their index here.</summary>
internal sealed record Landscape(IReadOnlyList<Patch> Patches, IReadOnlyList<Parcel> Parcels)
{
    /// <summary>The total that a percentage budget is a share of.</summary>
    public double CostOfEverything =>
        Parcels.Where(p => p.Status is ParcelStatus.Available or ParcelStatus.Required).Sum(p => p.Cost);

    public bool HasOutside => Patches is [.., { IsOutside: true }];

    /// <summary>
    /// With a last patch for the colonists from beyond the map, so that they are links like any other. It is conserved,
    /// always occupied, and worth nothing.
    /// </summary>
    public Landscape WithOutside() =>
        HasOutside
            ? this
            : new(
                [.. Patches, new Patch("", Patches[0].Position, 0, 0, true, [Parcels.Count]) { IsOutside = true }],
                [.. Parcels, new Parcel("", 0, ParcelStatus.Conserved)]
            );

    public Landscape WithoutOutside() => HasOutside ? new([.. Patches.SkipLast(1)], [.. Parcels.SkipLast(1)]) : this;

    public List<int>[] PatchesByParcel()
    {
        List<int>[] patchesOf = [.. Parcels.Select(_ => new List<int>())];
        foreach (var (index, patch) in Patches.Index())
        {
            Array.ForEach(patch.Parcels, parcel => patchesOf[parcel].Add(index));
        }

        return patchesOf;
    }

    public int[] ParcelsThatAre(ParcelStatus status) =>
        [.. Enumerable.Range(0, Parcels.Count).Where(p => Parcels[p].Status == status)];

    /// <summary>
    /// For each patch, whether it is conserved or protected by one of the parcels in <paramref name="plan"/>.
    /// </summary>
    public bool[] ProtectedBy(IEnumerable<int> plan)
    {
        var held = plan.Concat(ParcelsThatAre(ParcelStatus.Conserved)).ToHashSet();
        return [.. Patches.Select(patch => patch.Parcels.Any(held.Contains))];
    }
}
