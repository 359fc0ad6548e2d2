using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Parcels;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// The steps from tables to a draft of the landscape: read the patches, read the parcels, and match the two. A step
/// that is refused is logged, and the later ones do what they can without it.
/// </summary>
internal sealed class LandscapeReader(ScenarioSettings settings, SourceFiles files, TableOpener opener, ReadLog log)
{
    private readonly IncompleteRows incomplete = new(settings.SkipIncomplete, log);

    /// <summary>Refused only if the patches cannot be read at all.</summary>
    public StepResult<LandscapeDraft> Read()
    {
        var parcelReader = new ParcelReader(settings, files, opener, log);
        if (!new PatchReader(settings, files, opener, log).Read().TryGet(out var patches))
        {
            // The parcels' problems are reported in the same go.
            parcelReader.Check();
            return StepResult<LandscapeDraft>.Refused;
        }

        var parcels = parcelReader.Read(patches);
        if (parcels.IsRefused)
        {
            return new(new LandscapeDraft(patches, parcels, StepResult<Membership>.Refused));
        }

        var (membership, dropped) = Match(patches, parcels.Value);
        return new(new LandscapeDraft(patches with { Dropped = dropped }, parcels, membership));
    }

    /// <returns>Also the patches that are dropped, with those that are left with no parcel.</returns>
    private (StepResult<Membership> Membership, DroppedRows Dropped) Match(PatchRows patches, ParcelRows parcels)
    {
        var records = patches.Records;
        if (!settings.HasParcels)
        {
            // Each row is both a patch and a parcel, so a row with no cost is neither.
            return (new(Membership.OneEach(records.Count)), parcels.Dropped);
        }

        var matched = log.Attempt(() => ParcelMatcher.Match(patches, parcels, settings.SplitPatches, log));
        if (!matched.TryGet(out var membership))
        {
            return (matched, patches.Dropped);
        }

        var noParcel = $"no parcel in {parcels.Records.File}";
        var dropped = incomplete.Drop(records, patches.Dropped, noParcel, membership.HasNoParcel, "Give each a parcel");
        if (settings.SkipIncomplete)
        {
            bool HasOnlySkipped(int row) => membership.HasOnly(row, parcels.Dropped.Contains);
            dropped = incomplete.Drop(records, dropped, "a parcel that was skipped", HasOnlySkipped);
        }

        return (matched, dropped);
    }
}
