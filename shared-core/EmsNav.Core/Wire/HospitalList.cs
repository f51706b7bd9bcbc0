using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Wire;

/// <summary>
/// The hospitals that are not receiving, and any list of the service's own that takes the place of the graph's.
/// </summary>
internal sealed class HospitalList
{
    /// <summary>Within the 4,096 bytes that a board can checksum.</summary>
    public const int MaxBytes = 4000;
    public const int TagBytes = 4;

    /// <summary>The tag and the tagged fields, as they were sent.</summary>
    public readonly byte[] Encoded;

    /// <summary>Where the service's own hospitals start, laid out as in a graph's page of facilities; 0 if it has none.</summary>
    private int _ownAt;

    /// <summary>The graph's hospitals, all of them receiving.</summary>
    public HospitalList()
        : this(new byte[TagBytes])
    {
    }

    private HospitalList(byte[] encoded) => Encoded = encoded;

    /// <summary>A digest of the rest, or 0 if there is nothing more.</summary>
    public int Tag => BitConverter.ToInt32(Encoded, 0);
    public bool HasOwn => _ownAt != 0;

    /// <summary>Reads a tag and tagged fields, or returns null if they are not whole.</summary>
    public static HospitalList? Read(byte[] bytes, int start, int end)
    {
        var list = new HospitalList(Bytes.Slice(bytes, start, end));
        var field = new FieldCursor(list.Encoded, TagBytes, end - start);
        while (field.Next())
        {
            list._ownAt = field.Is(Fields.OwnHospitals, 1) ? field.At : list._ownAt;
        }

        return field.IsWhole && end - start <= MaxBytes ? list : null;
    }

    /// <summary>As <see cref="Facility.FindNearest"/>, among the service's own hospitals.</summary>
    public int FindNearest(int latitudeE6, int longitudeE6, Facility[] nearest) =>
        Facility.AddNearest(Encoded, _ownAt, FacilityKind.EmergencyHospital, latitudeE6, longitudeE6, nearest, 0);

    /// <summary>Each such hospital is a circle, since a unit's graph may put its door a little way from the server's.</summary>
    public bool IsNotReceiving(int latitudeE6, int longitudeE6)
    {
        var field = new FieldCursor(Encoded, TagBytes, Encoded.Length);
        while (field.Next())
        {
            if (field.Is(Fields.NotReceiving, 10)
                && Geo.DistanceDecimetres(latitudeE6, longitudeE6, field.Int32(0), field.Int32(4)) <= field.Int16(8))
            {
                return true;
            }
        }

        return false;
    }
}
