name: foothold
services:
  api:
    project: src/Foothold.Functions
    language: dotnet
    host: function
