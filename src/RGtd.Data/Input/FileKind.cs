namespace RGtd.Data;

internal enum FileKind
{
    Text,
    Json,
    Parquet,
    Npy,
    Npz,
    Hdf5,

    /// <summary>A folder whose files are the parts of one log.</summary>
    Folder,
}
