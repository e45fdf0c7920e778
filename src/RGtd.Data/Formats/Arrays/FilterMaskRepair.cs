using System.Reflection;
using PureHDF.VOL.Native;

namespace RGtd.Data;

/// <summary>
/// A chunk that LZF cannot shrink is stored as it is, and bit k of its mask says to skip filter k. PureHDF 2.2.0 tests
/// bit k + 1, so it would unpack such a chunk and leave it shuffled. A shift counts modulo 32, so with 31 idle filters
/// in front, each real one meets its own bit. There is no public way to do this, and the library's version is pinned.
/// </summary>
internal static class FilterMaskRepair
{
    private const int IdleFilters = 31;
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static void Apply(NativeDataset dataset)
    {
        if (Field(dataset, "InternalFilterPipeline").GetValue(dataset) is not { } pipeline)
        {
            return;
        }

        FieldInfo list = Field(pipeline, "FilterDescriptions");
        var filters = (Array)list.GetValue(pipeline)!;
        ushort[] ids = [.. filters.Cast<object>().Select(filter => (ushort)IdField(filter).GetValue(filter)!)];
        if (!ids.Contains(Hdf5Filter.Lzf) || ids.Contains(Hdf5Filter.Idle))
        {
            return;
        }

        object idle = typeof(object).GetMethod(nameof(MemberwiseClone), Members)!.Invoke(filters.GetValue(0), null)!;
        IdField(idle).SetValue(idle, Hdf5Filter.Idle);
        var padded = Array.CreateInstanceFromArrayType(filters.GetType(), IdleFilters + filters.Length);
        Array.Copy(Enumerable.Repeat(idle, IdleFilters).ToArray(), padded, IdleFilters);
        filters.CopyTo(padded, IdleFilters);
        list.SetValue(pipeline, padded);
    }

    private static FieldInfo IdField(object filter) => Field(filter, "Identifier");

    private static FieldInfo Field(object owner, string property) =>
        owner.GetType().GetField($"<{property}>k__BackingField", Members)
        ?? throw new NotSupportedException("HDF5 needs PureHDF 2.2.0, untrimmed.");
}
