using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using RGtd.Json;

namespace RGtd.Storage;

/// <summary>A JSON file that we read back: it names its format and version, and a checksum shows any damage to its content.</summary>
/// <param name="format">The name of the format.</param>
/// <param name="version">The newest version, which is the one that is written.</param>
/// <param name="noun">What to call such a file in a message.</param>
internal sealed class SealedJson(string format, int version, string noun)
{
    private const int MostBytes = 1 << 30;

    /// <summary>Whether a file was refused for its version, and so is worth keeping.</summary>
    public static bool IsNewer(InvalidDataException refusal) => refusal.InnerException is NotSupportedException;

    public static Setting ReadSetting(JsonElement json)
    {
        string name = json.GetProperty("algorithm").GetString()!;
        double? parameter = Algorithm.Find(name).Info.Parameter is { } declared ? json.GetProperty(declared.Name).GetDouble() : null;
        Algorithm algorithm = Algorithm.FromName(name, parameter) with
        {
            StepRatio = json.GetProperty("stepRatio").GetDouble(),
            Importance = Enum.Parse<Importance>(json.GetProperty("importance").GetString()!, ignoreCase: true),
        };
        return new(algorithm, StepSize.Parse(json.GetProperty("stepSize").GetString()!));
    }

    /// <summary>The inverse of <see cref="JsonWriting.Numbers"/>.</summary>
    public static double[] ReadNumbers(JsonElement json) =>
        [.. json.EnumerateArray().Select(item => item.ValueKind == JsonValueKind.Null ? double.NaN : item.GetDouble())];

    public void Write(string path, Action<Utf8JsonWriter> members)
    {
        var content = new ArrayBufferWriter<byte>();
        using (var inner = new Utf8JsonWriter(content, JsonWriting.Options(indented: false)))
        {
            inner.Object(null, () => members(inner));
        }

        if (content.WrittenCount > MostBytes - 1024)
        {
            throw new IOException($"{path} was not written: it would pass the limit of 1 GiB for a {noun}.");
        }

        AtomicFile.Write(path, stream =>
        {
            using var json = new Utf8JsonWriter(stream, JsonWriting.Options(indented: true));
            json.Object(null, () =>
            {
                json.WriteString("format", format);
                json.WriteNumber("formatVersion", version);
                json.WriteString("sha256", Checksum(content.WrittenSpan));
                json.WritePropertyName("content");
                json.WriteRawValue(content.WrittenSpan, skipInputValidation: true);
            });
        });
    }

    /// <exception cref="InvalidDataException">The file is of another kind, newer or damaged.</exception>
    public T Read<T>(string path, Func<JsonElement, T> read)
    {
        using FileStream stream = File.Exists(path) ? File.OpenRead(path) : throw new FileNotFoundException($"{path}: there is no such file.", path);
        try
        {
            using JsonDocument document = stream.CanSeek && stream.Length <= MostBytes ? JsonDocument.Parse(stream) : throw NotOurs();
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement name) || name.ToString() != format)
            {
                throw NotOurs();
            }

            int found = root.GetProperty("formatVersion").GetInt32();
            if (found > version)
            {
                throw new InvalidDataException(Invariant($"{path} has format version {found}, from a newer RGtd; this one reads up to version {version}. Update RGtd."), new NotSupportedException());
            }

            JsonElement content = root.GetProperty("content");
            return found >= 1 && root.GetProperty("sha256").ValueEquals(Checksum(JsonMarshal.GetRawUtf8Value(content)))
                ? read(content)
                : throw new InvalidDataException($"{path} is damaged: its content does not match its checksum.");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"{path} is damaged, cut off, or not a {noun}. {(error is ArgumentException ? error.Message : "")}".TrimEnd(), error);
        }

        InvalidDataException NotOurs() => new($"{path} is not a {noun} from RGtd.");
    }

    /// <summary>Hashes the tokens and not their spelling, so that a file survives being indented or saved again by a JSON tool.</summary>
    private static string Checksum(ReadOnlySpan<byte> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var tokens = new ArrayBufferWriter<byte>();
        for (var reader = new Utf8JsonReader(content); reader.Read();)
        {
            Span<byte> token = tokens.GetSpan(reader.ValueSpan.Length + 1 + sizeof(double));
            token[0] = (byte)reader.TokenType;
            int length = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? reader.CopyString(token[1..]) : 0;
            if (reader.TokenType == JsonTokenType.Number)
            {
                // Python reads -0 as the integer 0.
                BinaryPrimitives.WriteDoubleLittleEndian(token[1..], reader.GetDouble() + 0.0);
                length = sizeof(double);
            }

            tokens.Advance(1 + length);
            if (tokens.WrittenCount > 1 << 16)
            {
                hash.AppendData(tokens.WrittenSpan);
                tokens.ResetWrittenCount();
            }
        }

        hash.AppendData(tokens.WrittenSpan);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
