using Foothold.Core.Landscapes;

namespace Foothold.Core.Decisions;

/// <summary>
/// What a patch needs to be open to the species, which depends on the year and on when its parcels are lost.
/// </summary>
/// <remarks>
/// The solver knows one kind of gate: any of some parcels. So a patch has a copy for each gate that it can meet, and in
/// any one year of a future only one copy is in use. With no losses, copy d needs a purchase by date d. With losses,
/// the last copy is for land that is not lost yet, and needs nothing; the others have a digit for each parcel on sale:
/// the last date at which it could still be bought.
/// </remarks>
internal sealed class PatchCopies
{
    /// <summary>No purchase can open the patch.</summary>
    public const int Shut = -1;

    private readonly Landscape landscape;
    private readonly Offers offers;
    private readonly bool[] isHeld;
    private readonly int[][] owners;
    private readonly int[][] onSale;

    // By year, up to that of the last date.
    private readonly int[] lastDate;

    public PatchCopies(Landscape landscape, Offers offers)
    {
        this.landscape = landscape;
        this.offers = offers;
        HasLosses = landscape.Parcels.Any(parcel => parcel.LossRisk is not null);
        isHeld = landscape.ProtectedBy([]);
        owners = [.. landscape.Patches.Select(patch => patch.Parcels)];
        onSale = Array.ConvertAll(owners, all =>
            all.Distinct()
                .Where(parcel => landscape.Parcels[parcel].Status is ParcelStatus.Available or ParcelStatus.Required)
                .ToArray()
        );
        lastDate =
        [
            .. Enumerable
                .Range(0, offers.Years[^1] + 1)
                .Select(year => Array.FindLastIndex(offers.Years, first => first <= year)),
        ];
    }

    public bool HasLosses { get; }

    /// <summary>As a number that cannot overflow.</summary>
    public double CountCopies(int patch) => isHeld[patch] ? 1 : CountBought(patch) + (HasLosses ? 1 : 0);

    /// <summary>By copy: the solver's parcels of which any one opens it.</summary>
    public IEnumerable<int[]> GatesOf(int patch)
    {
        if (isHeld[patch])
        {
            return
            [
                [offers.Free],
            ];
        }

        var bought = Enumerable.Range(0, (int)CountBought(patch)).Select(copy => GateOf(patch, copy));
        return HasLosses ? bought.Append([offers.Free]) : bought;
    }

    /// <summary>The copy that is open if the patch is protected in year 0.</summary>
    public int ProtectedCopy(int patch) => isHeld[patch] || onSale[patch].Length > 0 ? 0 : Shut;

    /// <param name="lossYears">See <see cref="DrawLosses"/>; null for year 0, before any.</param>
    public int CopyIn(int patch, int year, int[]? lossYears)
    {
        if (isHeld[patch] || !HasLosses)
        {
            return ProtectedCopy(patch) == Shut || isHeld[patch] ? ProtectedCopy(patch) : DateIn(year);
        }

        foreach (var parcel in owners[patch])
        {
            if (lossYears is null || lossYears[parcel] > year)
            {
                return (int)CountBought(patch);
            }
        }

        var copy = ProtectedCopy(patch);
        foreach (var parcel in onSale[patch])
        {
            copy = (copy * offers.Years.Length) + DateIn(lossYears?[parcel] ?? 0);
        }

        return copy;
    }

    /// <summary>By parcel: the year, from 1, in which it is lost unless it has been bought by then.</summary>
    public int[] DrawLosses(SplitMix random)
    {
        var years = new int[HasLosses ? landscape.Parcels.Count : 0];
        for (var parcel = 0; parcel < years.Length; parcel++)
        {
            var luck = random.NextDouble();
            years[parcel] = landscape.Parcels[parcel].LossRisk is > 0 and var risk
                ? 1 + (int)Math.Min(1e9, Math.Log(luck) / double.LogP1(-Math.Max(risk, 1e-12)))
                : int.MaxValue;
        }

        return years;
    }

    private int DateIn(int year) => lastDate[Math.Min(year, lastDate.Length - 1)];

    private double CountBought(int patch) =>
        onSale[patch].Length switch
        {
            0 => 0,
            var count when count > 1 && HasLosses => Math.Pow(offers.Years.Length, count),
            _ => offers.Years.Length,
        };

    private int[] GateOf(int patch, int copy)
    {
        List<int> gate = [];
        for (var place = onSale[patch].Length - 1; place >= 0; place--)
        {
            var parcel = onSale[patch][place];
            var isRequired = landscape.Parcels[parcel].Status == ParcelStatus.Required;
            gate.AddRange(Enumerable.Range(offers.At(parcel, 0), isRequired ? 1 : (copy % offers.Years.Length) + 1));
            copy /= HasLosses ? offers.Years.Length : 1;
        }

        return [.. gate.Order()];
    }
}
