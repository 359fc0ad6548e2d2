using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>Which parcels would protect each patch.</summary>
/// <param name="ByPatch">
/// By row of the patches: the rows of its parcels, which may be none. Absent for a patch that was to be matched by
/// location and has no coordinates.
/// </param>
internal sealed record Membership(IReadOnlyList<StepResult<int[]>> ByPatch)
{
    /// <summary>Where the scenario has no table of parcels, and each patch is its own.</summary>
    public static Membership OneEach(int patches) =>
        new([.. Enumerable.Range(0, patches).Select(row => new StepResult<int[]>([row]))]);

    public bool HasNoParcel(int patch) => ByPatch[patch].TryGet(out var parcels) && parcels.Length == 0;

    public bool HasOnly(int patch, Predicate<int> isSuchParcel) =>
        ByPatch[patch].TryGet(out var parcels) && Array.TrueForAll(parcels, isSuchParcel);
}
