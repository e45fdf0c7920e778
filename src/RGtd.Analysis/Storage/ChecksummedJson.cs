using System.Runtime.InteropServices;
using System.Text.Json;

namespace RGtd.Storage;

/// <summary>
/// A JSON file that we read back. It names its format and version, and a checksum shows any damage to its content.
/// </summary>
/// <param name="version">The newest version.</param>
/// <param name="noun">What to call such a file in a message.</param>
internal sealed class ChecksummedJson(string format, int version, string noun)
{
    private const int MostBytes = 1 << 30;

    /// <summary>Whether a file was refused for its version, and so is worth keeping.</summary>
    public static bool IsNewer(InvalidDataException refusal) => refusal.InnerException is NotSupportedException;

    public void Write(string path, JsonMap content)
    {
        ReadOnlyMemory<byte> bytes = JsonMap.CompactBytesOf(content);
        if (bytes.Length > MostBytes - 1024)
        {
            throw new IOException($"{path} was not written: it would pass the limit of 1 GiB for a {noun}.");
        }

        AtomicFile.WriteAll([new(path, stream => WriteEnvelope(stream, bytes.Span), IsState: true)]);
    }

    /// <summary>Has the content checked and converted. An <see cref="ArgumentException"/> there means damage.</summary>
    /// <exception cref="InvalidDataException">The file is of another kind, newer or damaged.</exception>
    public T Read<T>(string path, Func<StoredValue, T> convert)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: there is no such file.", path);
        }

        using FileStream stream = File.OpenRead(path);
        InputGuard.Reads(stream.SafeFileHandle, path, isState: true);
        if (!stream.CanSeek)
        {
            throw NotOurs(path);
        }

        if (stream.Length > MostBytes)
        {
            throw new InvalidDataException($"{path} passes the limit of 1 GiB for a {noun}.");
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(stream);
            return convert(new(OpenEnvelope(path, document.RootElement)));
        }
        catch (Exception error) when (ShowsDamage(error))
        {
            string detail = error is ArgumentException ? " " + error.Message : "";
            throw new InvalidDataException($"{path} is damaged, cut off, or not a {noun}.{detail}", error);
        }
    }

    private static bool ShowsDamage(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException
            or ArgumentException;

    private void WriteEnvelope(Stream stream, ReadOnlySpan<byte> content)
    {
        using Utf8JsonWriter json = JsonMap.WriterTo(stream, indented: true);
        json.WriteStartObject();
        json.WriteString("format", format);
        json.WriteNumber("formatVersion", version);
        json.WriteString("sha256", JsonChecksum.Of(content));
        json.WritePropertyName("content");
        json.WriteRawValue(content, skipInputValidation: true);
        json.WriteEndObject();
    }

    private JsonElement OpenEnvelope(string path, JsonElement root)
    {
        bool isOurs = root.ValueKind == JsonValueKind.Object
            && root.TryGetProperty("format", out JsonElement name)
            && name.ToString() == format;
        if (!isOurs)
        {
            throw NotOurs(path);
        }

        int found = root.GetProperty("formatVersion").GetInt32();
        if (found > version)
        {
            throw new InvalidDataException(
                Invariant($"{path} has format version {found}, from a newer RGtd; ")
                + Invariant($"this one reads up to version {version}. Update RGtd."),
                new NotSupportedException());
        }

        JsonElement content = root.GetProperty("content");
        string checksum = JsonChecksum.Of(JsonMarshal.GetRawUtf8Value(content));
        if (found < 1 || !root.GetProperty("sha256").ValueEquals(checksum))
        {
            throw new InvalidDataException($"{path} is damaged: its content does not match its checksum.");
        }

        return content;
    }

    private InvalidDataException NotOurs(string path) => new($"{path} is not a {noun} from RGtd.");
}
