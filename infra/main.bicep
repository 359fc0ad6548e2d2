targetScope = 'subscription'

@description('Names the resource group, and keeps this deployment apart from others.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('The most instances in each scaling group, which caps the cost of an hour.')
@minValue(1)
@maxValue(1000)
param maximumInstances int = 40

@description('2048 gives an instance one core, 4096 two.')
@allowed([2048, 4096])
param instanceMemoryMB int = 2048

@description('Keeps one worker awake, so that runs start sooner. It is billed while idle.')
param alwaysReady bool = false

@description('Runs that may be queued or running at once.')
@minValue(1)
@maxValue(1000)
param maxActiveRuns int = 50

@description('How long the orchestration history of an ended run is kept.')
@minValue(1)
@maxValue(3650)
param historyDays int = 7

@description('When to look for schedules that are due: six cron fields, seconds first.')
param tick string = '0 * * * * *'

@description('The object id of a user or group that may read and write scenarios and runs in storage directly.')
param operatorId string = ''

var suffix = uniqueString(subscription().id, environmentName, location)
var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2025-04-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module foundation 'foundation.bicep' = {
  scope: group
  params: { suffix: suffix, location: location, tags: tags, operatorId: operatorId }
}

module app 'app.bicep' = {
  scope: group
  params: {
    suffix: suffix
    location: location
    tags: tags
    identityName: foundation.outputs.identityName
    storageName: foundation.outputs.storageName
    insightsName: foundation.outputs.insightsName
    maximumInstances: maximumInstances
    instanceMemoryMB: instanceMemoryMB
    alwaysReady: alwaysReady
    maxActiveRuns: maxActiveRuns
    historyDays: historyDays
    tick: tick
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output FOOTHOLD_APP string = app.outputs.name
output FOOTHOLD_URL string = app.outputs.url
output FOOTHOLD_STORAGE_ACCOUNT string = foundation.outputs.storageName
output FOOTHOLD_INSTANCE_MB int = instanceMemoryMB
