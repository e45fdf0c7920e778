using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;

namespace RGtd.Storage;

/// <summary>
/// Hashes the tokens of some JSON and not their spelling, so that a file survives being indented or saved again by a
/// JSON tool.
/// </summary>
internal static class JsonChecksum
{
    public static string Of(ReadOnlySpan<byte> json)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var tokens = new ArrayBufferWriter<byte>();
        var reader = new Utf8JsonReader(json);
        while (reader.Read())
        {
            Span<byte> token = tokens.GetSpan(reader.ValueSpan.Length + 1 + sizeof(double));
            token[0] = (byte)reader.TokenType;
            tokens.Advance(1 + CopyValue(in reader, token[1..]));
            if (tokens.WrittenCount > 1 << 16)
            {
                hash.AppendData(tokens.WrittenSpan);
                tokens.ResetWrittenCount();
            }
        }

        hash.AppendData(tokens.WrittenSpan);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <returns>The number of bytes written.</returns>
    private static int CopyValue(in Utf8JsonReader reader, Span<byte> destination)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.String or JsonTokenType.PropertyName:
                return reader.CopyString(destination);
            case JsonTokenType.Number:
                // Python reads -0 as the integer 0. Adding 0 drops the sign here too.
                BinaryPrimitives.WriteDoubleLittleEndian(destination, reader.GetDouble() + 0.0);
                return sizeof(double);
            default:
                return 0;
        }
    }
}
