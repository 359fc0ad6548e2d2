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

        var membership = log.Attempt(() => ParcelMatcher.Match(patches, parcels.Value, settings.SplitPatches, log));
        if (!membership.IsRefused)
        {
            FindWithoutParcel(patches, parcels.Value, membership.Value);
        }

        return new(new LandscapeDraft(patches, parcels, membership));
    }

    private void FindWithoutParcel(PatchRows patches, ParcelRows parcels, Membership membership)
    {
        incomplete.Find(
            patches.Records,
            patches.Dropped,
            $"no parcel in {parcels.Records.File}",
            membership.HasNoParcel,
            "Give each a parcel"
        );
        if (settings.SkipIncomplete)
        {
            incomplete.Find(patches.Records, patches.Dropped, "a parcel that was skipped", row =>
                membership.HasOnly(row, parcel => parcels.Dropped[parcel])
            );
        }
    }
}
