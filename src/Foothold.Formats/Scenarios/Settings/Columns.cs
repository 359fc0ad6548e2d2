using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>The columns of every table, with the headings that other programs give them.</summary>
internal static class Columns
{
    private const string PatchIds = "patch patchid patchno site siteid territory territoryid";
    private const string ParcelIds = "parcel parcelid parcelno";
    private const string UnitIds = "pu puid planningunit planningunitid unitid";
    private const string Names = "name patchname sitename parcelname code";
    private const string RowIds = "fid objectid ogcfid";

    private static readonly Measure Coordinate = new(
        -1e9,
        1e9,
        "Give the coordinate as a number; degrees are decimal, negative to the south and west."
    );

    public static readonly Column PatchId = Column.Of("id", PatchIds, UnitIds, Names, RowIds);
    public static readonly Column ParcelId = Column.Of("id", ParcelIds, UnitIds, PatchIds, Names, RowIds);
    public static readonly Column Parcel = Column.Of("parcel", ParcelIds + " parcels", UnitIds);

    /// <summary>Where there is no parcels table, a planning unit's id is the patch's.</summary>
    public static readonly Column OwnParcel = Column.Of("parcel", ParcelIds);

    public static readonly Column X = Column.Of(
        "x",
        "xloc xcoord xcoor xcoor1 xcoordinate coordx pointx centroidx utmx easting east"
    ) with
    {
        Measure = Coordinate,
    };
    public static readonly Column Y = Column.Of(
        "y",
        "yloc ycoord ycoor ycoor1 ycoordinate coordy pointy centroidy utmy northing north"
    ) with
    {
        Measure = Coordinate,
    };
    public static readonly Column Longitude = Column.Of("lon", "long lng longitude decimallongitude londd longdd") with
    {
        Measure = Coordinate,
    };
    public static readonly Column Latitude = Column.Of("lat", "latitude decimallatitude latdd") with
    {
        Measure = Coordinate,
    };
    public static readonly Column Occupied = Column.Of(
        "occupied",
        "occupancy occ isoccupied presence present",
        "count abundance nests pairs"
    );
    public static readonly Column Area = Column.Of(
        "area",
        "patcharea habitatarea areaha aream2 areakm2 hectares acres"
    ) with
    {
        Measure = new(0, 1e15, "Give an area above 0."),
    };
    public static readonly Column Weight = Column.Of("weight", "weights") with
    {
        Measure = new(0, 1e12, "Give a weight of 0 or more.") { IsShare = true },
    };
    public static readonly Column Extinction = Column.Of("extinction") with
    {
        Measure = new(0, 1, "Give a probability from 0 to 1.") { IsShare = true },
    };

    public static readonly Column Cost = Column.Of("cost", "costs price askingprice purchaseprice landcost pucost") with
    {
        Measure = new(0, 1e15, "Give a cost of 0 or more.") { IsMoney = true },
    };

    public static readonly Column Status = Column.Of("status", "pustatus parcelstatus");
    public static readonly Column LockedIn = Column.Of("locked_in");
    public static readonly Column LockedOut = Column.Of("locked_out");

    public static readonly Column From = Column.Of("from", "fromid source sourceid origin id1");
    public static readonly Column To = Column.Of("to", "toid target targetid destination dest sink id2");

    public static readonly Column Probability = Column.Of(
        "probability",
        "prob p chance",
        "rate flow value weight boundary"
    ) with
    {
        Measure = new(
            0,
            1,
            "Give a probability from 0 to 1. If the values are rates or flows, add \"rates\": true to the model."
        )
        {
            IsShare = true,
        },
    };

    public static readonly Column Rate = Probability with
    {
        Measure = new(0, 1e15, "Give a rate of 0 or more.") { IsShare = true },
    };
    public static readonly Column Sample = Column.Of("sample", "replicate run");
    public static readonly Column Year = Column.Of("year", "step");

    public static readonly Column[] OfParcels = [ParcelId, Cost, Status, LockedIn, LockedOut];
    public static readonly Column[] OfPatches =
    [
        PatchId,
        Parcel,
        X,
        Y,
        Longitude,
        Latitude,
        Occupied,
        Area,
        Weight,
        Extinction,
    ];
    public static readonly Column[] OfPatchesThatAreParcels =
    [
        Column.Of("id", PatchIds, UnitIds, ParcelIds, Names, RowIds),
        OwnParcel,
        .. OfPatches[2..],
        .. OfParcels[1..],
    ];
    public static readonly Column[] OfOccupancy = [PatchId, Occupied];
    public static readonly Column[] OfLinks = [From, To, Probability];
    public static readonly Column[] OfCascades = [Sample, Year, From, To];
}
