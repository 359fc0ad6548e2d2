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
    public static readonly Column Longitude = Column.Of(
        "lon",
        "long lng longitude decimallongitude londd longdd lonw lone longw "
            + "longe longitudew longitudee lonwest longitudewest"
    ) with
    {
        Measure = Coordinate,
    };
    public static readonly Column Latitude = Column.Of(
        "lat",
        "latitude decimallatitude latdd latn lats latituden latitudes latsouth latitudesouth"
    ) with
    {
        Measure = Coordinate,
    };
    public static readonly Column NorthOrSouth = Column.Of("ns", "latns latdir lathemisphere hemisphere");

    public static readonly Column EastOrWest = Column.Of(
        "ew",
        "lonew longew londir longdir lonhemisphere longhemisphere"
    );

    public static readonly Column Zone = Column.Of("zone", "utmzone zoneutm mgazone gridzone");

    public static readonly Column GridReference = Column.Of(
        "grid_reference",
        "gridref osgridref osgridreference osgr osgrid ngr"
    );

    public static readonly Column Occupied = Column.Of(
        "occupied",
        "occupancy occ occupid isoccupied presence present",
        "count abundance nests pairs"
    );

    /// <summary>In a table of occupancy, which may come from GBIF, eBird or Marxan.</summary>
    public static readonly Column Seen = Occupied with
    {
        Ranks =
        [
            .. Occupied.Ranks,
            ["seen", "detected", "detection", "observed", "found"],
            ["occurrencestatus"],
            ["individualcount", "observationcount", "amount"],
        ],
    };

    /// <summary>Metres.</summary>
    public static readonly Column Uncertainty = Column.Of(
        "uncertainty",
        "publicpositionalaccuracy",
        "coordinateuncertaintyinmeters positionalaccuracy"
    ) with
    {
        Measure = new(0, 1e9, "Give the uncertainty in metres."),
    };

    public static readonly Column Species = Column.Ranked(
        "species",
        "scientificname commonname speciesname speciescode speciesid taxon taxonname taxa taxonid latinname "
            + "vernacularname spp sp sppcode spcode aou alphacode featureid featurename feature"
    );

    public static readonly Column Habitat = Column.Of("habitat") with
    {
        Measure = new(0, 1, "Give the share of the patch that is habitat, from 0 to 1.") { IsShare = true },
    };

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

    public static readonly Column LossRisk = Column.Of("loss_risk", "lssrsk") with
    {
        Measure = new(0, 1, "Give the yearly chance of loss, from 0 to 1.") { IsShare = true },
    };

    public static readonly Column ReleaseCost = Column.Of("release_cost", "releaseco rlscst") with
    {
        Measure = Cost.Measure,
    };

    public static readonly Column Outlook = Column.Of("outlook", "scenario climate ssp rcp");

    public static readonly Column Status = Column.Of("status", "pustatus parcelstatus");

    // R's sf drops vowels to fit the names of a shapefile.
    public static readonly Column LockedIn = Column.Of("locked_in", "lockdn lckdn lockdin lckdin lockedn");
    public static readonly Column LockedOut = Column.Of(
        "locked_out",
        "lckdot lockdot lockdt lckdt lockedot lockdout lckdout lockedou"
    );

    public static readonly Column From = Column.Of("from", "fromid source sourceid origin id1", "id");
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
            "Give a probability from 0 to 1. If a higher value means more movement, add \"rates\": true to the model. "
                + "Distances and resistances go under \"distances\", in a territorial or incidence model."
        )
        {
            IsShare = true,
        },
    };

    public static readonly Column Rate = Probability with
    {
        Measure = new(0, 1e15, "Give a rate of 0 or more.") { IsShare = true },
    };
    public static readonly Column Distance = Column.Of(
        "distance",
        "dist resistance costdistance effectivedistance lcd",
        "distm length cost value"
    ) with
    {
        Measure = new(-1, 1e15, "Give a distance of 0 or more, or -1 where there is no way."),
    };

    public static readonly Column Sample = Column.Of("sample", "replicate run");
    public static readonly Column Year = Column.Of("year", "step");

    /// <summary>In a table of occupancy, which may give dates.</summary>
    public static readonly Column SightingYear = Column.Ranked(
        "year",
        "step yr surveyyear censusyear eventdate observationdate observedon date surveydate visitdate"
    );

    public static readonly Column SurveyYear = Column.Of(
        "year",
        "yr season censusyear surveyyear",
        "date surveydate visitdate eventdate observationdate"
    );

    public static readonly Column[] OfPlaces =
    [
        X,
        Y,
        Longitude,
        Latitude,
        NorthOrSouth,
        EastOrWest,
        Zone,
        GridReference,
    ];

    public static readonly Column[] OfParcels = [ParcelId, Cost, Status, LockedIn, LockedOut, LossRisk];
    public static readonly Column[] OfPatches =
    [
        PatchId,
        Parcel,
        .. OfPlaces,
        Occupied,
        Area,
        Weight,
        Extinction,
        Habitat,
        ReleaseCost,
    ];
    public static readonly Column[] OfPatchesThatAreParcels =
    [
        Column.Of("id", PatchIds, UnitIds, ParcelIds, Names, RowIds),
        OwnParcel,
        .. OfPatches[2..],
        .. OfParcels[1..],
    ];
    public static readonly Column[] OfOccupancy =
    [
        PatchId with
        {
            IsOptional = true,
        },
        Seen,
        .. OfPlaces,
        Uncertainty,
        Species,
        SightingYear,
    ];
    public static readonly Column[] OfSurveys = [PatchId, SurveyYear, Seen, Species];
    public static readonly Column[] OfHabitat = [PatchId, Habitat, Year, Outlook];
    public static readonly Column[] OfLinks = [From, To, Probability];

    public static readonly Column[] OfDistances = [From, To, Distance];
    public static readonly Column[] OfCascades = [Sample, Year, From, To];
}
