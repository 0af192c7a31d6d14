# An AppFlow launch profile: appflow.v1.LaunchProfile in protobuf's text format.
# The file is whole if it ends in "# End."
format_version: 1
app { user_id: 10 package_name: "com.example.game" }
launch_count: 3
files { path: "/data/app/game/base.apk" size_bytes: 90000000 modified_time_ms: 1700000000000 }
files { path: "/data/app/game/café \"1\".so" size_bytes: 20000 size_is_lower_bound: true }
ranges { file_index: 1 offset_bytes: 0 length_bytes: 20000 read_count: 3 }
ranges { file_index: 0 offset_bytes: 8192 length_bytes: 30000000 read_count: 2 }
ranges { file_index: 0 offset_bytes: 80003072 length_bytes: 4096 read_count: 3 }
anon_bytes: 900000000
package_version: 42
# End.
